import type { Browser } from './driver/browser.js';
import { LATER, LETTER, PROGRAM, SCAN, type TestFile } from './files.js';
import type { Observation } from './observer.js';
import { FORM_PATH } from './parts/answers.js';
import { markupOf, type Answer, type Page } from './parts/part.js';
import { dropOnWidget } from './probe.js';
import { hasFile } from './received.js';
import { answerTo, receiptFor } from './site.js';

export interface Run {
  browser: Browser;
  origin: string;
  wrapped: boolean;
}

export interface Step {
  kind: 'open' | 'click' | 'choose' | 'add' | 'choose again' | 'type' | 'post' | 'back' | 'reload';
  name: string;
  act(run: Run): Promise<void>;
  /** What the bare run waits for. It must be something that the step is sure to cause. */
  arrived(now: Observation, before: Observation): boolean;
  /** For a post, what the server answers. */
  answer?: Answer;
  /** The files that the step gives. */
  files?: TestFile[];
}

/** Each step is answered with what the bare run then saw. The wrapped run repeats the same steps. */
type Steps = Generator<Step, Observation, Observation>;

export const pick = (browser: Browser, files: TestFile[]): Promise<void> =>
  browser.chooseFiles(
    '#files',
    files.map(({ path }) => path),
  );

export function* stepsFor(page: Page): Steps {
  const { choice, sender } = page;
  const files = choice.multiple ? [LETTER, SCAN] : [LETTER];
  yield* clickAround(page, yield OPEN);

  if (page.scripts.some((script) => script.rejects)) yield choose(page, [PROGRAM]);
  if (choice.adds) {
    yield choose(page, [LETTER]);
    yield { ...choose(page, [SCAN]), kind: 'add' };
  } else if (sender.by !== 'change') yield choose(page, files);
  let seen = yield* clickAround(page, yield post(page, 1, files));

  let wentBack = false;
  let widgetPosted = !sender.unseen;
  for (const move of page.route.moves) {
    if (move === 'post') seen = yield* postAgain(page, seen, files, wentBack);
    else if (move === 'back') seen = yield BACK;
    // The browser would ask whether to post again, and no automation can answer that.
    else if (!seen.directReply || widgetPosted) seen = yield RELOAD;
    wentBack ||= move === 'back';
    if (seen.received.some((request) => request.parts.length && !hasFile(request))) widgetPosted = false;
  }
  return seen;
}

function* postAgain(page: Page, seen: Observation, files: TestFile[], wentBack: boolean): Steps {
  if (!seen.ids.includes('#note')) return seen;
  const { sender, answer } = page;
  const needsFile = markupOf(page).some((part) => part.needsFile);

  if (sender.by !== 'change') {
    if (wentBack) yield choose(page, [LATER]);
    else if (!seen.shown.files.length) {
      if (answer.outcome === 'refused') yield { ...choose(page, files), kind: 'choose again' };
      else if (needsFile) yield choose(page, [LATER]);
    }
  }
  seen = yield TYPE;
  if (seen.shown.save === 'disabled' && ['save', 'enter'].includes(sender.by)) return seen;
  return yield post(page, 2, [LATER]);
}

function* clickAround(page: Page, seen: Observation): Steps {
  for (const { clicks } of markupOf(page)) {
    if (!clicks || !seen.ids.includes(clicks)) continue;
    seen = yield {
      kind: 'click',
      name: `click ${clicks}`,
      act: ({ browser }) => browser.click(clicks),
      arrived: ({ counts }) => Object.keys(counts).length > 0,
    };
  }
  return seen;
}

function choose({ choice }: Page, files: TestFile[]): Step {
  return {
    kind: 'choose',
    name: `choose ${files.map(({ name }) => name).join(' and ')}`,
    files,
    act: ({ browser, wrapped }) =>
      wrapped && choice.drops ? browser.evaluate(dropOnWidget, files) : pick(browser, files),
    arrived: ({ shown }) =>
      files[0] === PROGRAM ? shown.text.includes('No programs, please.') : shown.files.includes(files[0]!.name),
  };
}

function post(page: Page, number: number, files: TestFile[]): Step {
  const { sender, library } = page;
  const answer = answerTo(page, number);
  const actions: Record<typeof sender.by, Step['act']> = {
    save: ({ browser }) => browser.click('#save'),
    link: ({ browser }) => browser.click('#link'),
    enter: ({ browser }) => browser.type('#title', '1', 'Enter'),
    change: choose(page, files).act,
  };
  const showsNothing = answer.gives === 'nothing' || (answer.errorStatus && library.ignoresErrors);

  return {
    kind: 'post',
    name: `post ${number}`,
    answer,
    files: sender.by === 'change' ? files : undefined,
    act: actions[sender.by],
    arrived({ received, downloads, shown }) {
      if (received.length < (answer.redirects ? 2 : 1)) return false;
      if (answer.gives === 'download') return downloads.length > 0;
      return showsNothing || shown.text.some((text) => text.includes(receiptFor(number)));
    },
  };
}

const isNewDocument: Step['arrived'] = (now, before) => now.documentId !== before.documentId;

const OPEN: Step = {
  kind: 'open',
  name: 'open the form',
  act: ({ browser, origin }) => browser.open(origin + FORM_PATH),
  arrived: ({ ids }) => ids.includes('#note'),
};

const TYPE: Step = {
  kind: 'type',
  name: 'change the title',
  act: ({ browser }) => browser.type('#title', '2', 'Tab'),
  arrived: ({ focused }) => focused !== 'title',
};

const BACK: Step = {
  kind: 'back',
  name: 'Back',
  act: ({ browser }) => browser.back(),
  // Turbo and frames go back within the document.
  arrived: (now, before) => isNewDocument(now, before) || `${now.shown.text}` !== `${before.shown.text}`,
};

const RELOAD: Step = { kind: 'reload', name: 'reload', act: ({ browser }) => browser.reload(), arrived: isNewDocument };
