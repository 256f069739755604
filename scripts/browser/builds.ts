/** What browser tests can run against: `src/`, the modules in `dist/`, or the scripts in `dist/cdn/`. */
export const BUILDS = ['source', 'modules', 'cdn'] as const;
export type Build = (typeof BUILDS)[number];

/** The one that `BUILD` names, or else the source. */
export function chosenBuild(): Build {
  const name = process.env.BUILD || 'source';
  const build = BUILDS.find((known) => known === name);
  if (!build) throw new Error(`BUILD is "${name}", which is none of ${BUILDS.join(', ')}.`);
  return build;
}
