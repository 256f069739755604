import type { Browser } from './driver/browser.js';
import { LETTER, SCAN } from './files.js';
import type { Observation, Outcome } from './observer.js';
import { FORM_PATH } from './parts/answers.js';
import { navigates, type Page } from './parts/part.js';
import { pick, type Step } from './steps.js';

/** A step of the bare run, and what led to it. */
export interface Moment {
  page: Page;
  step: Step;
  before: Observation;
  earlier: Step[];
}

export interface Difference {
  name: string;
  applies(moment: Moment): boolean;
  /** What one of the runs does in place of the step. */
  instead?: { bare?(browser: Browser): Promise<void>; wrapped?(browser: Browser): Promise<void> };
  /** What the bare run does after the step. */
  thenBare?(browser: Browser): Promise<void>;
  /** Changes what is expected, which starts as a copy of the bare run's outcome. */
  allow?(expected: Outcome, wrapped: Outcome, moment: Moment): void;
  /** The runs are on different pages from here on, so this is the last step. */
  ends?: boolean;
}

const nothing = async () => {};
const widgetPosts = ({ page, step, before }: Moment) =>
  step.kind === 'post' && !page.sender.unseen && (!!step.files || before.shown.files.length > 0);
const widgetNavigates = (moment: Moment) => widgetPosts(moment) && navigates(moment.page);
const filesSent = ({ step, before }: Moment) => step.files?.map(({ name }) => name) ?? before.shown.files;

/** All that may differ from a bare input. `docs/plain-forms.md` lists the same under "What differs from a bare input". */
export const INTENDED_DIFFERENCES: Difference[] = [
  {
    name: 'A reload of a direct reply does not post again',
    applies: ({ step, before }) => step.kind === 'reload' && before.directReply,
    instead: { bare: nothing },
    allow(expected, { shown, counts, received }, { before }) {
      const get = { request: `GET ${before.shown.address}`, headers: received[0]?.headers, parts: [] };
      Object.assign(expected, { shown, counts, received: shown.address.startsWith('/') ? [get] : [] });
    },
    ends: true,
  },
  {
    name: 'Back to a direct reply fetches its address',
    applies: ({ page, step, earlier }) =>
      step.kind === 'back' &&
      navigates(page) &&
      !page.sender.unseen &&
      !page.answer.redirects &&
      page.answer.outcome === 'refused' &&
      earlier.filter(({ kind }) => kind === 'post').length === 2 &&
      !earlier.some(({ kind }) => kind === 'back'),
    allow(expected, { shown, counts, received }) {
      // WebKit's driver lets the bare form be posted again, unasked.
      const address = expected.received[0]?.request.match(/^POST (.*)/)?.[1] ?? expected.shown.address;
      const gets = received.filter(({ request }) => request === `GET ${address}`);
      Object.assign(expected, { shown: { ...shown, address }, counts, received: gets });
    },
    ends: true,
  },
  {
    name: 'formdata fires once for a request, where Chromium fires it twice',
    applies: widgetNavigates,
    allow({ counts }, wrapped) {
      if (counts.formdata === 2 && wrapped.counts.formdata === 1) counts.formdata = 1;
    },
  },
  {
    name: 'A refused form keeps its files',
    applies: (moment) => widgetPosts(moment) && moment.step.answer!.outcome === 'refused',
    allow: (expected, _, moment) => void (expected.shown.files = filesSent(moment)),
  },
  {
    name: 'A refused form keeps its files through the clicks that follow',
    applies: ({ page, step, earlier }) =>
      (step.kind === 'click' || (step.kind === 'type' && page.sender.by === 'change')) &&
      !page.sender.unseen &&
      earlier.findLast(({ kind }) => kind !== 'click')?.answer?.outcome === 'refused',
    allow: (expected, _, { page }) =>
      void (expected.shown.files = (page.choice.multiple ? [LETTER, SCAN] : [LETTER]).map(({ name }) => name)),
  },
  {
    name: 'The files of a refused form are not chosen again',
    applies: ({ page, step }) => step.kind === 'choose again' && !page.sender.unseen,
    instead: { wrapped: nothing },
    allow: (expected, _, { before }) =>
      void Object.assign(expected, { counts: {}, shown: { ...before.shown, files: expected.shown.files } }),
  },
  {
    name: 'Accepted files leave the input of a page that stays',
    applies: (moment) => widgetPosts(moment) && ['saved', 'unmarked'].includes(moment.step.answer!.outcome),
    thenBare: (browser) =>
      browser.evaluate(() =>
        document.querySelectorAll<HTMLInputElement>('#files').forEach((input) => (input.value = '')),
      ),
  },
  {
    name: 'After Back, the input need not hold the files, unless the reply was an error page',
    applies: ({ page, step, earlier }) =>
      (step.kind === 'back' || (step.kind === 'reload' && earlier.at(-1)!.kind === 'back')) &&
      page.answer.outcome !== 'failed',
    allow: (expected, wrapped) => void (expected.shown.files = wrapped.shown.files),
  },
  {
    name: 'An inline reply that is not HTML has a blob: address',
    applies: (moment) => widgetNavigates(moment) && moment.step.answer!.gives === 'text',
    allow(expected, { shown }) {
      if (shown.address.startsWith('blob:')) expected.shown.address = shown.address;
    },
  },
  {
    name: 'JSON and a gateway error leave the form on the screen',
    applies: (moment) => widgetNavigates(moment) && ['json', 'bare error'].includes(moment.step.answer!.gives!),
    allow(expected, wrapped, { step, before }) {
      const saved = step.answer!.outcome === 'saved';
      expected.shown = { ...before.shown, ...(saved && { files: [], save: wrapped.shown.save }) };
    },
    ends: true,
  },
  {
    name: 'A redirected reply with a security policy is fetched twice',
    applies: (moment) => widgetNavigates(moment) && !!moment.step.answer!.hasPolicy && !!moment.step.answer!.redirects,
    allow: ({ received }) => void received.push(structuredClone(received.at(-1)!)),
  },
  {
    name: 'A second pick adds to a multiple input',
    applies: ({ step }) => step.kind === 'add',
    instead: { bare: (browser) => pick(browser, [LETTER, SCAN]) },
  },
  {
    name: "When WebKit posts the page's own request again, a file that a script made may be empty",
    applies: ({ page, step }) => !!page.choice.drops && !!page.sender.unseen && ['back', 'reload'].includes(step.kind),
    allow({ received }, wrapped) {
      const isEmptied = (part: string, other = '') => /filename="[^"].* ↵ {2}↵ $/.test(other) && part.startsWith(other);
      for (const [index, request] of received.entries()) {
        const others = wrapped.received[index]?.parts ?? [];
        request.parts = request.parts.map((part, at) => (isEmptied(part, others[at]) ? others[at]! : part));
      }
    },
  },
  {
    name: 'The events of a drop are not trusted',
    applies: ({ page, step }) => !!page.choice.drops && !!step.files,
    allow(expected, wrapped) {
      for (const [name, count] of Object.entries(expected.counts)) {
        if (!/^(input|change) of #files/.test(name) || !wrapped.counts[`${name}, not trusted`]) continue;
        delete expected.counts[name];
        expected.counts[`${name}, not trusted`] = count;
      }
    },
  },
  {
    name: 'The request has Sec-Fetch-Mode: cors, and in WebKit so has the GET of its redirect an Origin',
    applies: widgetPosts,
    allow({ received }, wrapped) {
      for (const [index, { headers }] of received.entries()) {
        if (wrapped.received[index]?.headers['sec-fetch-mode'] === 'cors') headers['sec-fetch-mode'] = 'cors';
        if (wrapped.received[index]?.headers.origin === 'site:') headers.origin ??= 'site:';
      }
    },
  },
  {
    name: "In Firefox, a script's request from a shown reply has the first form's address as its Referer",
    applies: (moment) => widgetNavigates(moment) && moment.earlier.some(({ kind }) => kind === 'post'),
    allow({ received }, wrapped) {
      const first = `site:${FORM_PATH}`;
      if (wrapped.received[0]?.headers.referer === first && received[0]) received[0].headers.referer = first;
    },
  },
  {
    name: 'Firefox does not refill the input after a reload with files that have been saved',
    applies: ({ page, step }) => step.kind === 'reload' && page.answer.outcome !== 'failed',
    allow(expected, wrapped) {
      if (!wrapped.shown.files.length) expected.shown.files = [];
    },
  },
  {
    name: "A reply at the form's own address gets a history entry of its own, where Firefox replaces the form's",
    applies: ({ page, step }) =>
      step.kind === 'back' && navigates(page) && !page.sender.unseen && !!page.answer.redirects,
    allow(expected, wrapped) {
      if (expected.shown.address === '/start' && wrapped.shown.address === FORM_PATH) Object.assign(expected, wrapped);
    },
  },
  {
    name: "The fragment of a redirect's Location is lost",
    applies: ({ page }) => navigates(page) && !page.sender.unseen,
    allow: ({ shown }) => void (shown.address = shown.address.split('#')[0]!),
  },
];
