/** One entry of a table. */
export interface Part {
  name: string;
  /** Whether it makes sense beside the page's other parts, and works there with a bare input. */
  fits?(page: Page): boolean;
}

/** A part that adds to the HTML of a page. */
export interface Markup extends Part {
  head?: string;
  formAttributes?: string;
  inputAttributes?: string;
  saveAttributes?: string;
  /** Goes after the form. */
  afterForm?: string;
  /** Runs after the form, with `form`, `input`, `save` and `output` at hand. */
  formScript?: string;
  /** Goes at the end of every page, with a form or without. */
  endOfBody?: string;
  /** What the person clicks on each new page that has it. */
  clicks?: string;
  /** The form cannot be sent without a file. */
  needsFile?: boolean;
}

export interface Choice extends Markup {
  drops?: boolean;
  multiple?: boolean;
  /** The files come one at a time. */
  adds?: boolean;
}

export interface Sender extends Markup {
  /** What the person does to send the form. With `change`, choosing the file is enough. */
  by: 'save' | 'enter' | 'link' | 'change';
  /** The input and the button stand outside the form. */
  outside?: boolean;
  /** The page sends the form by itself and stays. */
  fetches?: boolean;
  /** The request is out of the widget's reach, so it has no progress. */
  unseen?: boolean;
}

export interface Script extends Markup {
  /** The person first chooses a file that the page does not take. */
  rejects?: boolean;
}

export interface Library extends Markup {
  family?: 'turbo' | 'htmx';
  frame?: boolean;
  /** It shows nothing of a reply with an error status. */
  ignoresErrors?: boolean;
}

export interface Reply {
  status: number;
  headers?: Record<string, string>;
  body?: string | Buffer;
}

/** What an answer is made from. */
export interface Site {
  /** Text that differs for each post. The bare run waits until it shows. */
  receipt: string;
  accept: string;
  page(content: string, status?: number): Reply;
  form(message: string, status?: number): Reply;
  /** Redirects to a path. The first GET there is given `once`, and later ones `always`, or else the usual page. */
  redirect(location: string, replies: { once?: Reply; always?: Reply }): Reply;
}

export interface Answer extends Markup {
  reply(site: Site): Reply;
  /** `refused` is the form again with evidence of the refusal, and `unmarked` is the same without. */
  outcome: 'saved' | 'refused' | 'unmarked' | 'failed';
  /** What the browser gets, where that is not an HTML page of the site. */
  gives?: 'nothing' | 'download' | 'text' | 'json' | 'bare error';
  errorStatus?: boolean;
  redirects?: boolean;
  hasPolicy?: boolean;
  /** The libraries under which it makes sense, besides none. `fetch` is a page that sends its own form. */
  under?: ('turbo' | 'htmx' | 'fetch')[];
}

export interface Route extends Part {
  moves: ('post' | 'back' | 'reload')[];
}

export interface Page {
  choice: Choice;
  sender: Sender;
  answer: Answer;
  library: Library;
  route: Route;
  scripts: Script[];
  layouts: Markup[];
}

export const markupOf = ({ choice, sender, answer, library, scripts, layouts }: Page): Markup[] => [
  choice,
  sender,
  answer,
  library,
  ...scripts,
  ...layouts,
];

/** The browser itself would load the reply, with no script in between. */
export const navigates = ({ library, sender }: Page): boolean => !library.family && !sender.fetches;
