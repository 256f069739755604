import type { CSSResult } from 'lit';
import { exportOnDemand, loadWithRetries } from '../../platform/on-demand.js';
import type { FormParticipant } from '../form/form-participant.js';
import type { Extension, ExtensionContext, ExtensionHost } from './extension.js';

interface Feature {
  /** Who waits for it to load: the form, which would lack its values; `updateComplete`, by default; or nobody. */
  awaitedBy?: 'form' | 'nobody';
  /** Once loaded, it has things to remember. */
  staysActive?: true;
  isWanted(host: ExtensionHost, context: ExtensionContext): unknown;
  load(): Promise<(context: ExtensionContext) => Extension>;
}

const FEATURES: Feature[] = [
  {
    awaitedBy: 'form',
    isWanted: ({ binding }) => binding.options.forForm,
    load: exportOnDemand(() => import('../submit/form-field.js'), 'formField'),
  },
  {
    awaitedBy: 'form',
    // A field for one file needs it to bring back the file that was replaced.
    isWanted: ({ existing, binding }, context) =>
      existing || context.value.bound || (binding.owner.single && binding.owner.count('done')),
    staysActive: true,
    load: exportOnDemand(() => import('../stored/stored-files.js'), 'storedFiles'),
  },
  {
    awaitedBy: 'nobody',
    isWanted: ({ form }) => form && ('Turbo' in window || 'htmx' in window),
    load: exportOnDemand(() => import('./saved-form.js'), 'savedForm'),
  },
  {
    awaitedBy: 'nobody',
    isWanted: ({ binding }) => binding.engine.list.hasTypedFiles,
    load: exportOnDemand(() => import('./kind-icons.js'), 'kindIcons'),
  },
  {
    isWanted: ({ variant }) => variant === 'gallery' || variant === 'avatar',
    load: exportOnDemand(() => import('./tiles.js'), 'tiles'),
  },
  {
    isWanted: (_, context) => context.wrappedInput(),
    load: exportOnDemand(() => import('./input-stand-in.js'), 'inputStandIn'),
  },
  {
    isWanted: ({ sortable }) => sortable,
    load: exportOnDemand(() => import('./sorting.js'), 'sorting'),
  },
  {
    isWanted: ({ binding }) => binding.options.crop,
    load: exportOnDemand(() => import('./cropping.js'), 'cropping'),
  },
  {
    isWanted: ({ camera }) => camera,
    load: exportOnDemand(() => import('./camera.js'), 'camera'),
  },
];

/** Loads the features that an element asks for, and passes on to them. */
export class Extensions {
  /** Those that are loaded and still asked for, in the order of the table. */
  active: Extension[] = [];
  readonly #loaded = new Map<Feature, Extension | undefined>();
  readonly #loads = new Map<Feature, Promise<unknown>>();
  readonly #context: ExtensionContext;

  constructor(context: ExtensionContext) {
    this.#context = context;
  }

  /** Whether a feature that gives the form values is still on its way. */
  get lacksValues(): boolean {
    const { host, value } = this.#context;
    const awaited = host.existing || value.bound || host.binding.options.forForm;
    return Boolean(awaited) && [...this.#loads.keys()].some(({ awaitedBy }) => awaitedBy === 'form');
  }

  get participants(): FormParticipant[] {
    return this.active.flatMap(({ form }) => form ?? []);
  }

  get styles(): CSSResult[] {
    return FEATURES.flatMap((feature) => this.#loaded.get(feature)?.styles ?? []);
  }

  async untilLoaded(): Promise<void> {
    while (this.#loads.size) await Promise.all(this.#loads.values());
  }

  sync(): void {
    const wanted = FEATURES.filter(
      (feature) =>
        (feature.staysActive && this.#loaded.has(feature)) || feature.isWanted(this.#context.host, this.#context),
    );
    for (const feature of wanted) if (!this.#loaded.has(feature)) this.#load(feature);
    this.active = wanted.flatMap((feature) => this.#loaded.get(feature) ?? []);
    for (const extension of this.#loaded.values()) extension?.sync?.();
  }

  #load(feature: Feature): void {
    const { host } = this.#context;
    this.#loaded.set(feature, undefined);
    const load = loadWithRetries(() => feature.load())
      .then(
        (create) => {
          const extension = create(this.#context);
          this.#loaded.set(feature, extension);
          host.binding.observers.push(extension);
          this.sync();
          this.#context.writeFormValue();
        },
        // The next update starts over.
        () => this.#loaded.delete(feature),
      )
      .finally(() => {
        this.#loads.delete(feature);
        host.requestUpdate();
      });
    if (feature.awaitedBy !== 'nobody') this.#loads.set(feature, load);
  }
}
