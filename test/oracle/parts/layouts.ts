import type { Markup, Page } from './part.js';

/** These tell a new document from a swapped body, and a library swaps on purpose. */
const fits = ({ library }: Page) => !library.family;

/** What every page of the site has, the replies too. The server answers any `counted.js` with a count of its path. */
export const LAYOUTS: Markup[] = [
  {
    name: 'DOMContentLoaded',
    head: `<script>document.addEventListener('DOMContentLoaded', () => {
      count('DOMContentLoaded');
      document.querySelector('#menu').addEventListener('click', () => count('click on the menu'));
    })</script>`,
    endOfBody: '<button id="menu">Menu</button>',
    clicks: '#menu',
    fits: (page) => fits(page) && !page.answer.hasPolicy,
  },
  {
    name: 'script file',
    endOfBody: '<button id="help">Help</button><script src="/help.js"></script>',
    clicks: '#help',
    fits,
  },
  {
    name: 'module',
    head: '<script type="module" src="/module/counted.js"></script>',
    endOfBody: `<script type="module">count('inline module')</script>`,
    fits,
  },
  { name: 'const', endOfBody: `<script>const settings = {}; count('const')</script>`, fits },
  { name: 'load', head: `<script>addEventListener('load', () => count('load'))</script>`, fits },
  { name: 'document write', endOfBody: `<script>document.write('<p>Written by a script</p>')</script>`, fits },
  { name: 'noscript', endOfBody: '<noscript><style>main{display:none}</style></noscript>', fits },
  { name: 'relative URL', endOfBody: '<script src="near/counted.js"></script>', fits },
  { name: 'non-ASCII', endOfBody: '<p>Größe 100 %25 · 日本語 · 🙂</p>' },
];
