import { html, type PropertyDeclarations, type TemplateResult } from 'lit';
import { addDownload } from '../download/download-driver.js';
import { DownloadQueue } from '../download/download-queue.js';
import { nameFromUrl } from '../download/file-name.js';
import { downloadOptionNames, type DownloadQueueOptions, type DownloadTarget } from '../download/options.js';
import type { Transfer } from '../transfer/transfer.js';
import { defineFlags, defineOptionProperties } from './option-properties.js';
import { TransferElement, type ElementKind } from './transfer-element.js';

type SavePicker = (options: { suggestedName?: string }) => Promise<FileSystemFileHandle>;

const DOWNLOADS: ElementKind<DownloadQueue> = {
  queueFor: (name) => (name ? DownloadQueue.named(name) : new DownloadQueue()),
  wording: {
    sending: 'downloading',
    receiving: 'downloading',
    done: 'downloaded',
    summaryDone: 'summaryDownloaded',
    start: 'startDownload',
    announceStart: 'announceDownload',
  },
};

// eslint-disable-next-line @typescript-eslint/no-empty-object-type, @typescript-eslint/no-unsafe-declaration-merging -- defineOptionProperties makes these properties
export interface DownloadProgress extends DownloadQueueOptions {}

/**
 * Downloads the `<a href download>` links inside it, and shows true percent, speed and time left.
 *
 * @tagname download-progress
 * @fires download-* - One for each entry of `EventDetails`.
 * @slot - The links, and anything around them.
 */
// eslint-disable-next-line @typescript-eslint/no-unsafe-declaration-merging -- see the interface above
export class DownloadProgress extends TransferElement<DownloadQueue> {
  static override properties: PropertyDeclarations = {
    saveAs: { attribute: 'save-as' },
    to: { attribute: false },
  };

  static {
    defineFlags(this, ['saveAs']);
    defineOptionProperties(this, [...downloadOptionNames]);
  }

  /** Asks where to save, and streams straight to that file, in browsers that can. @default false */
  declare saveAs?: boolean;
  /** Gives each download a stream or file handle to write to. */
  declare to?: Extract<DownloadTarget['to'], (download: Transfer) => unknown>;

  constructor() {
    super(DOWNLOADS);
    this.addEventListener('click', (event) => this.#clicked(event));
  }

  /** Adds a download from code. */
  add(url: string | URL, target: DownloadTarget = {}): Transfer {
    this.binding.flush();
    return addDownload(this.binding.engine, this.binding.owner, url, { to: this.to, ...target });
  }

  /** @internal */
  protected renderIntake(): TemplateResult {
    return html`<div ?hidden=${this.variant === 'summary'}><slot></slot></div>`;
  }

  #clicked(event: MouseEvent): void {
    const link = (event.target as Element).closest<HTMLAnchorElement>('a[href][download]');
    // With a modifier key the person asks for the browser's own handling.
    const modified = event.ctrlKey || event.metaKey || event.shiftKey || event.altKey;
    if (!link || !this.contains(link) || event.defaultPrevented || modified) return;
    event.preventDefault();
    const { href } = link;
    const fallbackName = link.download || undefined;
    const { showSaveFilePicker } = window as { showSaveFilePicker?: SavePicker };
    if (!this.saveAs || !showSaveFilePicker) return void this.add(href, { fallbackName });
    showSaveFilePicker({ suggestedName: fallbackName ?? nameFromUrl(href) }).then(
      (to) => this.add(href, { to, name: to.name }),
      (error: Error) => error.name === 'AbortError' || this.add(href, { fallbackName }),
    );
  }
}
