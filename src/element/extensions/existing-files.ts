import { css, html } from 'lit';
import type { EventName } from '../../queue/events.js';
import type { ExistingFile } from '../../transfer/existing-file.js';
import { storedValueOf } from '../../transfer/form-value.js';
import type { ManagedTransfer } from '../../transfer/managed-transfer.js';
import type { Owner } from '../../transfer/owner.js';
import type { FormEntry, FormParticipant } from '../form/form-participant.js';
import type { Extension, ExtensionContext } from './extension.js';
import { parseExisting } from './parse-existing.js';
import { Replacement } from './replacement.js';

const styles = css`
  .name a {
    color: inherit;
    text-underline-offset: 0.2em;
    outline-offset: -2px;
    &,
    .stem {
      text-decoration: underline color-mix(in srgb, currentColor 35%, transparent);
    }
  }
  .stored {
    display: contents;
    --_tone: var(--_muted);
    .bar,
    .percent {
      display: none;
    }
    .error {
      color: var(--_danger);
    }
  }
  .thumbnail:has(img) {
    position: relative;
    img {
      position: absolute;
      inset: 0;
      width: 100%;
      height: 100%;
      border-radius: inherit;
      object-fit: cover;
    }
    img:not([hidden]) ~ .icon {
      display: none;
    }
  }
`;

/** The URL, unless following it would run code. */
function safeUrl(url: unknown, schemes: RegExp): string | undefined {
  const parsed =
    typeof url === 'string' && url && URL.canParse(url, document.baseURI) && new URL(url, document.baseURI);
  return parsed && schemes.test(parsed.protocol) ? url : undefined;
}

/** Rows for the files that the server has already. */
class ExistingFiles implements Extension, FormParticipant {
  readonly styles = styles;
  readonly form = this;
  problem?: string;
  readonly #context: ExtensionContext;
  readonly #replacement: Replacement;
  /** Every entry's row, on the list or not. */
  #rows = new Map<ManagedTransfer, ExistingFile>();
  #given: unknown;
  #entriesAsText = '';
  #owner?: Owner;
  #withdrawAll?: () => void;

  constructor(context: ExtensionContext) {
    this.#context = context;
    this.#replacement = new Replacement(context.host);
    // A shared queue outlives the element, and the next one brings its own rows.
    context.host.addController({ hostDisconnected: () => queueMicrotask(() => this.sync()) });
  }

  readonly places: Extension['places'] = {
    notes: (usual) =>
      this.problem
        ? html`${usual}
            <div class="note failed" part="error" role="alert">${this.problem}</div>`
        : usual,
    row: (usual, _, upload) => (upload.existing ? html`<div class="stored">${usual}</div>` : usual),
    name: (usual, _, upload) => {
      const url = safeUrl(this.#rows.get(upload)?.url, /^(https?|blob):$/);
      return url ? html`<a part="link" href=${url} target="_blank" rel="noopener">${usual}</a>` : usual;
    },
    thumbnail: (usual, _, upload) => {
      const url = safeUrl(this.#rows.get(upload)?.thumbnail, /^(https?|blob|data):$/);
      const hide = ({ target }: Event): void => void ((target as HTMLElement).hidden = true);
      return url
        ? html`<img alt="" loading="lazy" decoding="async" draggable="false" src=${url} @error=${hide} />${usual}`
        : usual;
    },
  };

  sync(): void {
    const { host } = this.#context;
    const { owner, engine } = host.binding;
    const given = engine.shared && !host.isConnected ? undefined : host.existing;
    if (given === this.#given && owner === this.#owner) return;
    this.#given = given;
    try {
      const entries = parseExisting(given);
      const asText = JSON.stringify(entries);
      this.problem = undefined;
      // A framework gives a new array for every render, which must not undo what the person has removed.
      if (asText !== this.#entriesAsText || owner !== this.#owner) this.#list(entries);
      this.#entriesAsText = asText;
    } catch (error) {
      // Sent without its values, the form would tell the server to drop the files.
      this.problem = host.words.text('errorConfig', {
        detail: `"existing" cannot be read: ${(error as Error).message}.`,
      });
    }
    this.#owner = owner;
    this.#context.writeFormValue();
  }

  onEvent(name: EventName, detail: object): void {
    this.#replacement.onEvent(name, detail);
  }

  onReplace(upload: ManagedTransfer, others: ManagedTransfer[]): void {
    this.#replacement.begin(upload, others);
  }

  onReset(): void {
    this.#list([...this.#rows].filter(([row]) => !row.deleted).map(([, entry]) => entry));
  }

  entries(): FormEntry[] {
    const { removedName, binding } = this.#context.host;
    const removed = [...this.#rows].filter(([row]) => !binding.engine.list.has(row) && !row.deleted);
    return removedName ? removed.map(([, { value }]) => [removedName, String(value)]) : [];
  }

  #list(entries: ExistingFile[]): void {
    const { engine, owner } = this.#context.host.binding;
    const rows = entries.map((entry): [ManagedTransfer, ExistingFile] => {
      const { name, type, size } = entry;
      const text = String(entry.value);
      const response = { status: 200, headers: {}, body: entry, text, reference: text };
      const facts = {
        name,
        type: typeof type === 'string' ? type : '',
        size: size! >= 0 && size !== null ? Number(size) : null,
      };
      return [engine.create(owner, facts, { status: { kind: 'done', response } }), entry];
    });
    this.#rows = new Map(rows);
    this.#replacement.end();
    this.#withdrawAll?.();
    this.#withdrawAll = () => rows.forEach(([row]) => engine.withdraw(row));
    // Once a form has been saved, what was uploaded here comes back among the existing files.
    const values = new Set(entries.map(({ value }) => String(value)));
    for (const upload of engine.list.ownedBy([owner])) {
      if (upload.state === 'done' && values.has(storedValueOf(upload)!)) engine.withdraw(upload);
    }
    engine.prepend([...this.#rows.keys()]);
  }
}

export const existingFiles = (context: ExtensionContext): Extension => new ExistingFiles(context);
