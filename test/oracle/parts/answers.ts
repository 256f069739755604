import type { Answer, Reply, Site } from './part.js';

export const FORM_PATH = '/notes/new';
const NOTE_PATH = '/notes/7/view';

const typed = (type: string, body: Reply['body'], status = 200): Reply => ({
  status,
  headers: { 'content-type': type },
  body,
});

const CSV: Reply = {
  status: 200,
  headers: { 'content-type': 'text/csv', 'content-disposition': 'attachment; filename="report.csv"' },
  body: Buffer.from('name;size\r\nGr\xf6\xdfe;\xff\xfe\x80\r\n', 'latin1'),
};

function withPolicy({ page, receipt }: Site): Reply {
  const reply = page(`<p>${receipt}</p><script>count('script that the policy forbids')</script>`);
  return { ...reply, headers: { ...reply.headers, 'content-security-policy': "script-src 'self'" } };
}

const flashAt = (location: string) => (site: Site) =>
  site.redirect(location, { once: site.page(`<p>Saved. ${site.receipt}</p>`) });

/** Also what a form that was turned down gets, once the person has corrected it. */
export const FLASH: Answer = {
  name: 'flash',
  outcome: 'saved',
  redirects: true,
  under: ['turbo', 'htmx', 'fetch'],
  reply: flashAt(NOTE_PATH),
};

/** What the server answers to a post. */
export const ANSWERS: Answer[] = [
  { name: 'page', outcome: 'saved', under: ['htmx', 'fetch'], reply: (site) => site.page(`<p>${site.receipt}</p>`) },
  FLASH,
  { name: 'flash at a fragment', outcome: 'saved', redirects: true, reply: flashAt(`${NOTE_PATH}#comments`) },
  {
    name: 'back with flash',
    outcome: 'saved',
    redirects: true,
    under: ['turbo', 'htmx'],
    afterForm: '<div class="alert alert-danger">Your trial ends soon.</div>',
    reply: (site) => site.redirect(FORM_PATH, { once: site.form(`<p>Saved. ${site.receipt}</p>`) }),
  },
  {
    name: 'errors as 422',
    outcome: 'refused',
    errorStatus: true,
    under: ['turbo', 'htmx', 'fetch'],
    reply: (site) => site.form(`<p>The title is taken. ${site.receipt}</p>`, 422),
  },
  {
    name: 'errors as 200',
    outcome: 'refused',
    under: ['htmx'],
    reply: (site) => site.form(`<p class="error">The title is taken. ${site.receipt}</p>`),
  },
  {
    name: 'back with colour',
    outcome: 'unmarked',
    redirects: true,
    under: ['turbo', 'htmx'],
    reply: (site) =>
      site.redirect(FORM_PATH, { once: site.form(`<p class="text-red-600">The title is taken. ${site.receipt}</p>`) }),
  },
  {
    name: '500 page',
    outcome: 'failed',
    errorStatus: true,
    under: ['turbo', 'htmx', 'fetch'],
    reply: (site) => site.page(`<p>Something went wrong. ${site.receipt}</p>`, 500),
  },
  {
    name: '204',
    outcome: 'saved',
    gives: 'nothing',
    under: ['turbo', 'htmx', 'fetch'],
    reply: () => ({ status: 204 }),
  },
  { name: 'attachment', outcome: 'saved', gives: 'download', reply: () => CSV },
  {
    name: 'redirect to attachment',
    outcome: 'saved',
    gives: 'download',
    redirects: true,
    reply: (site) => site.redirect('/reports/7', { always: CSV }),
  },
  {
    name: 'text like HTML',
    outcome: 'saved',
    gives: 'text',
    reply: ({ receipt }) => typed('text/plain; charset=utf-8', `<h1>${receipt}</h1><script>count('text ran')</script>`),
  },
  { name: 'policy', outcome: 'saved', hasPolicy: true, reply: withPolicy },
  {
    name: 'redirect to policy',
    outcome: 'saved',
    hasPolicy: true,
    redirects: true,
    reply: (site) => site.redirect(NOTE_PATH, { always: withPolicy(site) }),
  },
  {
    name: 'JSON',
    outcome: 'saved',
    gives: 'json',
    under: ['fetch'],
    reply: ({ receipt }) => typed('application/json', JSON.stringify({ receipt })),
    fits: ({ sender }) => sender.by !== 'change',
  },
  {
    name: '502',
    outcome: 'failed',
    gives: 'bare error',
    errorStatus: true,
    reply: ({ receipt }) => typed('text/html', `<title>502</title><h1>Bad Gateway. ${receipt}</h1>`, 502),
    fits: ({ sender }) => sender.by !== 'change',
  },
  {
    name: 'stream',
    outcome: 'saved',
    under: ['turbo'],
    afterForm: '<ul id="notes"></ul>',
    reply: (site) =>
      site.accept.includes('turbo-stream')
        ? typed(
            'text/vnd.turbo-stream.html',
            `<turbo-stream action="append" target="notes"><template><li>${site.receipt}</li></template></turbo-stream>`,
          )
        : FLASH.reply(site),
    fits: ({ library }) => library.family === 'turbo',
  },
];
