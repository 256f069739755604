import type { Plugin } from 'vite';

const PAGES = {
  'index.html': 'Uploads',
  'form.html': 'Form',
  'themes.html': 'Themes',
  'app.html': 'Single-page app',
  'bodies.html': 'Generated data',
  'downloads.html': 'Downloads',
};

function markup(currentPath: string): string {
  const links = Object.entries(PAGES).map(
    ([file, title]) => `<a href="./${file}"${currentPath === `/${file}` ? ' aria-current="page"' : ''}>${title}</a>`,
  );
  return `<p class="brand"><img src="./icon.svg" alt="" width="24" height="24"> upload-progress</p>${links.join('')}`;
}

/** Puts the same navigation at the top of every page of the demo. */
export function navigation(): Plugin {
  return {
    name: 'navigation',
    transformIndexHtml: (_, { path }) => [
      {
        tag: 'nav',
        attrs: { class: 'pages', 'aria-label': 'Demo pages' },
        children: markup(path),
        injectTo: 'body-prepend',
      },
    ],
  };
}
