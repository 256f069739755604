import type { CSSResult } from 'lit';
import { exportOnDemand, loadWithRetries } from '../../platform/on-demand.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import { loadListView } from '../controllers/list-loader.js';
import type { FormParticipant } from '../form/form-participant.js';
import type { Place, View } from '../templates/view.js';
import type { Extension, ExtensionContext, ExtensionHost, IntakeParticipant } from './extension.js';

interface Feature {
  /** Who waits for it to load: the form, which would lack its values; `updateComplete`, by default; or nobody. */
  awaitedBy?: 'form' | 'nobody';
  /** Once loaded, it has things to remember. */
  staysActive?: true;
  isWanted(host: ExtensionHost, context: ExtensionContext): unknown;
  load(): Promise<(context: ExtensionContext) => Extension>;
}

const loadTiles = exportOnDemand(() => import('./tiles.js'), 'tiles');

const CROPPING: Feature = {
  isWanted: ({ binding }) => binding.options.crop,
  load: exportOnDemand(() => import('./cropping.js'), 'cropping'),
};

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
    // Its button is a tile of the list.
    load: async () => (await Promise.all([loadTiles(), loadListView()]))[0],
  },
  {
    isWanted: (_, context) => context.wrappedInput(),
    load: exportOnDemand(() => import('./input-stand-in.js'), 'inputStandIn'),
  },
  {
    isWanted: ({ sortable }) => sortable,
    load: exportOnDemand(() => import('./sorting.js'), 'sorting'),
  },
  CROPPING,
  {
    isWanted: ({ camera }) => camera,
    load: exportOnDemand(() => import('./camera.js'), 'camera'),
  },
  {
    isWanted: ({ preview }) => preview,
    load: exportOnDemand(() => import('./preview.js'), 'preview'),
  },
];

/** Loads the features that an element asks for, and passes on to them. One that cannot be loaded holds up no other. */
export class Extensions {
  #wanted: Feature[] = [];
  readonly #loaded = new Map<Feature, Extension>();
  /** The tries at loading that are under way. */
  readonly #tries = new Map<Feature, Promise<void>>();
  /** Those that are being loaded, or will be tried again. */
  readonly #pending = new Set<Feature>();
  /** Those whose last try failed. */
  readonly #lost = new Set<Feature>();
  readonly #context: ExtensionContext;

  constructor(context: ExtensionContext) {
    this.#context = context;
  }

  /** Whether a feature that gives the form values is still on its way. */
  get lacksValues(): boolean {
    return this.#formNeeds.some((feature) => !this.#lost.has(feature));
  }

  /** Why the form cannot be sent, if it needs a feature that could not be loaded. */
  get problem(): string | undefined {
    const isLost = this.#formNeeds.some((feature) => this.#lost.has(feature));
    return isLost ? this.#context.host.translator.text('errorReload') : undefined;
  }

  get participants(): FormParticipant[] {
    const { problem } = this;
    const standIn = { problem, entries: () => [], onReset() {}, fetch: () => Promise.reject(new TypeError(problem)) };
    return [...(problem ? [standIn] : []), ...this.#active.flatMap(({ form }) => form ?? [])];
  }

  get intakes(): IntakeParticipant[] {
    return this.#active.flatMap(({ intake }) => intake ?? []);
  }

  get styles(): CSSResult[] {
    return FEATURES.flatMap((feature) => this.#loaded.get(feature)?.decoration?.styles ?? []);
  }

  decorate(view: View, place: Place, usual: unknown, upload?: ManagedTransfer): unknown {
    return this.#active.reduce(
      (content, { decoration }) => decoration?.places?.[place]?.(content, view, upload!) ?? content,
      usual,
    );
  }

  /** Resolves once each feature that somebody waits for is there, or has failed to load. */
  async untilLoaded(): Promise<void> {
    const awaited = [...this.#tries].flatMap(([{ awaitedBy }, load]) => (awaitedBy === 'nobody' ? [] : load));
    if (!awaited.length) return;
    await Promise.allSettled(awaited);
    return this.untilLoaded();
  }

  async loadCropping(): Promise<void> {
    if (CROPPING.isWanted(this.#context.host, this.#context)) await this.#try(CROPPING);
  }

  sync(): void {
    this.#wanted = FEATURES.filter(
      (feature) =>
        (feature.staysActive && this.#wanted.includes(feature)) || feature.isWanted(this.#context.host, this.#context),
    );
    for (const feature of this.#wanted) {
      if (this.#loaded.has(feature) || this.#pending.has(feature)) continue;
      this.#pending.add(feature);
      // Once the retries are spent, the next update starts over.
      loadWithRetries(() => this.#try(feature)).catch(() => this.#pending.delete(feature));
    }
    for (const extension of this.#loaded.values()) extension.sync?.();
  }

  /** Those that are loaded and still asked for, in the order of the table. */
  get #active(): Extension[] {
    return this.#wanted.flatMap((feature) => this.#loaded.get(feature) ?? []);
  }

  /** The features without which the form would lack values, and that are not there. */
  get #formNeeds(): Feature[] {
    const { host, value } = this.#context;
    const missing = this.#wanted.filter((feature) => feature.awaitedBy === 'form' && !this.#loaded.has(feature));
    return missing.length && (host.existing || value.bound || host.binding.options.forForm) ? missing : [];
  }

  async #try(feature: Feature): Promise<void> {
    if (!this.#loaded.has(feature) && !this.#tries.has(feature)) this.#tries.set(feature, this.#load(feature));
    await this.#tries.get(feature);
  }

  async #load(feature: Feature): Promise<void> {
    const context = this.#context;
    try {
      this.#loaded.set(feature, (await feature.load())(context));
      this.#lost.delete(feature);
      this.sync();
    } catch (error) {
      this.#lost.add(feature);
      throw error;
    } finally {
      this.#tries.delete(feature);
      context.writeFormValue();
      context.host.requestUpdate();
    }
  }
}
