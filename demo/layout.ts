import type { Plugin } from 'vite';

interface Page {
  /** Its name in the navigation and in the tab. */
  name: string;
  heading: string;
  /** Markup for the paragraph under the heading. */
  lead: string;
}

const PAGES: Record<string, Page> = {
  'index.html': {
    name: 'Uploads',
    heading: 'Uploads with numbers you can trust',
    lead: 'Percent, current speed and time left, for each file and in total. It says 100% only when the server has the file.',
  },
  'form.html': {
    name: 'Form',
    heading: 'A form field like any other',
    lead: 'Files upload while you type. Send the form in mid-upload: it waits, then goes once, with an id for each file.',
  },
  'plain.html': {
    name: 'Plain form',
    heading: 'Progress for the form that you have',
    lead: 'The server gets the same multipart POST as without the widget, and answers with a redirect or with the form and its errors.',
  },
  'edit.html': {
    name: 'Edit form',
    heading: 'Files that the server already has',
    lead: 'Remove some, add some, and put them in order. One submit saves it all.',
  },
  'pictures.html': {
    name: 'Pictures',
    heading: 'Pictures, by one attribute each',
    lead: 'Scaled, cropped and cleaned of their metadata before they are sent, with no plugin to install.',
  },
  'themes.html': {
    name: 'Themes',
    heading: 'One element, any look',
    lead: 'The same markup three times. Each theme is a style sheet of <code>::part()</code> rules and custom properties.',
  },
  'app.html': {
    name: 'Single-page app',
    heading: 'Uploads that outlive the route',
    lead: 'Both widgets here have <code>queue="album"</code>. Start an upload and change the route: the uploader is thrown away, and the summary in the app’s header carries on.',
  },
  'bodies.html': {
    name: 'Generated data',
    heading: 'Any body, at any pace',
    lead: 'Data that the page makes goes the same way as <a href="./">files</a>. Compress it, check it on arrival, and limit its speed while it runs.',
  },
  'downloads.html': {
    name: 'Downloads',
    heading: 'Downloads that go on where they stopped',
    lead: 'The same queue, meter and view as for <a href="./">uploads</a>. Where the size is unknown, it shows bytes and speed, and no percent.',
  },
};

function navigation(currentFile: string): string {
  const links = Object.entries(PAGES).map(
    ([file, { name }]) => `<a href="./${file}"${file === currentFile ? ' aria-current="page"' : ''}>${name}</a>`,
  );
  return `<nav class="pages" aria-label="Demo pages">
    <p class="brand"><img src="./icon.svg" alt="" width="24" height="24"> upload-progress</p>${links.join('')}
  </nav>`;
}

function wholePage(file: string, { name, heading, lead }: Page, content: string): string {
  return `<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <meta name="color-scheme" content="light dark" />
        <title>${name} · upload-progress</title>
        <link rel="icon" href="./icon.svg" />
        <link rel="stylesheet" href="./demo.css" />
      </head>
      <body>
        ${navigation(file)}
        <header class="hero">
          <h1>${heading}</h1>
          <p class="lead">${lead}</p>
        </header>
${content}
      </body>
    </html>`;
}

/** Gives each page of the demo its head, navigation and header, so that its own file holds only its content. */
export function layout(): Plugin {
  return {
    name: 'layout',
    transformIndexHtml: {
      order: 'pre',
      handler(content, { path }) {
        const file = path.slice(1);
        const page = PAGES[file];
        return page ? wholePage(file, page, content) : content;
      },
    },
  };
}
