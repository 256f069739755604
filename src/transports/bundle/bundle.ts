import { isRetryable } from '../../queue/scheduling/retry-policy.js';
import { after } from '../../queue/scheduling/waits.js';
import type { Link, Slots } from '../../transfer/attempt/link.js';
import type { RunningAttempt } from '../../transfer/attempt/running-attempt.js';
import { TransferError } from '../../transfer/errors.js';
import type { FieldValues } from '../../transfer/options/values.js';
import type { TransferResponse } from '../../transfer/response.js';
import { fieldParts } from '../http/field-values.js';
import { sendRequest } from '../http/send-request.js';
import { reportsFailure } from '../replies/failure-in-body.js';
import { judgeReply } from '../replies/judge-reply.js';
import { replyError } from '../replies/reply-error.js';
import { Carrier } from './carrier.js';
import { splitReply } from './split-reply.js';

/** How long an open bundle waits for another file, when none has come. */
const LINGER_MS = 15;
/** These are about the request as a whole, so fewer files would fare no better. */
const WHOLE_REQUEST_STATUSES = [401, 404, 405, 419];

/** For each queue, the names under which its replies have listed files. An empty list there means that none was stored. */
const listKeysOf = new WeakMap<Link, Set<string>>();

/** A file that is ready to share a request. */
export interface Member {
  attempt: RunningAttempt;
  url: string;
  fields: FieldValues;
  /** Settles with the file's reply, or with the most files that it should share its next request with. */
  resolve: (outcome: TransferResponse | number) => void;
  reject: (error: unknown) => void;
}

/** Files that gather for one multipart request. Together they take one of the queue's slots. */
export class Bundle {
  readonly #members = new Set<Member>();
  readonly #slots: Slots;
  #bytes = 0;
  #sealed = false;
  #wake?: () => void;

  constructor(
    first: Member,
    private readonly limits: { files: number; bytes: number },
    private readonly onSealed: () => void,
  ) {
    this.#slots = first.attempt.link.slots;
    this.#slots.join(this, 1);
    this.add(first);
    void this.#gather()
      .then(() => this.#send([...this.#members].filter(({ attempt }) => !attempt.signal.aborted)))
      .finally(() => this.#slots.release(this));
  }

  /** Takes the file, or else closes. */
  add(member: Member): boolean {
    const { attempt } = member;
    const fits = !this.#members.size || this.#bytes + wireSizeOf(member) <= this.limits.bytes;
    if (fits) {
      this.#members.add(member);
      this.#bytes += wireSizeOf(member);
      // Its slot lets the next file start, and come here too.
      this.#slots.hold(attempt, 0);
    }
    if (!fits || this.#members.size >= this.limits.files) this.#seal();
    return fits;
  }

  #seal(): void {
    if (this.#sealed) return;
    this.#sealed = true;
    this.onSealed();
    // At once, so that the next free slot comes here and starts no other file.
    void this.#slots.acquire(this);
    this.#wake?.();
  }

  /** Lends its slot for as long as that brings more files. */
  async #gather(): Promise<void> {
    // The first time, the slot may go to a bundle that was waiting for one, and so bring nothing.
    for (let fruitless = 0; !this.#sealed && fruitless < 2;) {
      const count = this.#members.size;
      this.#slots.lend(this);
      await new Promise<void>((resolve) => {
        const stopTimer = after(LINGER_MS, resolve);
        this.#wake = () => resolve(stopTimer());
      });
      await this.#slots.acquire(this);
      fruitless = this.#members.size > count ? 0 : fruitless + 1;
    }
    this.#seal();
  }

  async #send(members: Member[]): Promise<void> {
    if (!members.length) return;
    const attempts = members.map(({ attempt }) => attempt);
    const carrier = new Carrier(attempts);
    // A file that is cancelled must not reach the server, so the others start over without it.
    const stop = ({ target }: Event): void => {
      const timedOut = (target as AbortSignal).reason instanceof TransferError;
      // Retry on a request without an answer is for all of its files.
      const retried = attempts.some(({ signal, upload }) => signal === target && upload.status.kind === 'queued');
      if (timedOut) carrier.abort((target as AbortSignal).reason as TransferError);
      else if (retried || !carrier.handedOver || attempts.every(({ signal }) => signal.aborted)) carrier.abort();
    };
    for (const { signal } of attempts) signal.addEventListener('abort', stop);
    try {
      await settle(members, carrier);
    } catch (error) {
      const stopped = carrier.signal.aborted && !(error instanceof TransferError);
      const mayConcernOne = members.length > 1 && error instanceof TransferError && concernsOneFile(error);
      for (const member of members) {
        if (stopped) member.resolve(this.limits.files);
        else if (mayConcernOne) member.resolve(Math.ceil(members.length / 2));
        else member.reject(error);
      }
    }
  }
}

/** A part's headers and boundary count towards a server's limit too. */
function wireSizeOf({ attempt: { body, upload } }: Member): number {
  return body.size + 200 + 2 * upload.path.length;
}

function concernsOneFile(error: TransferError): boolean {
  if (error.code === 'unreadable') return true;
  return Boolean(error.status) && !isRetryable(error) && !WHOLE_REQUEST_STATUSES.includes(error.status!);
}

/** Sends the request, and gives each member its part of the reply. */
async function settle(members: Member[], carrier: Carrier): Promise<void> {
  const [{ url, fields }] = members as [Member];
  const { method = 'POST', fieldName = 'file' } = carrier.options;
  const uploads = members.map(({ attempt }) => attempt.upload);
  const body = new FormData();
  for (const entry of fieldParts(fields)) body.append(...entry);
  const withPaths = uploads.some(({ name, path }) => path !== name);
  for (const { attempt } of members) {
    const { name, path } = attempt.upload;
    if (withPaths) body.append(fieldName.endsWith('[]') ? 'relativePath[]' : 'relativePath', path);
    body.append(fieldName, attempt.body, name);
  }
  const listKeys = listKeysOf.get(carrier.link) ?? new Set();
  listKeysOf.set(carrier.link, listKeys.add(fieldName).add(fieldName.replace(/\[\]$/, '')));
  let replies: ReturnType<typeof splitReply>;
  const request = { method, url, body, bytes: carrier.bytes };
  const response = await sendRequest(carrier, {
    ...request,
    step: uploads.length > 1 ? `${uploads[0]!.id}-${uploads.at(-1)!.id}-${uploads.length}` : undefined,
    check: (reply) => (reply.status < 300 && (replies = splitReply(reply, uploads, listKeys)) ? true : undefined),
  });
  const listed = replies?.filter(Boolean).length ?? 0;
  members.forEach((member, index) => {
    const own = replies?.[index];
    if (!replies) member.resolve(response);
    else if (own) judgeReply(member.attempt, request, { response: own }).then(() => member.resolve(own), member.reject);
    else if (members.length > 1) member.resolve(Math.max(1, listed));
    else
      member.reject(
        reportsFailure(response) ? replyError(response) : new TransferError('http', 'errorRefused', { response }),
      );
  });
}
