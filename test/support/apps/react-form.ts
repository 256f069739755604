import { createElement, StrictMode, useState } from 'react';

/** An uploader, and the names that its events have told React of. The server and the browser both render it. */
function Form({ props }: { props: object }) {
  const [names, setNames] = useState<string[]>([]);
  const succeeded = ({ detail }: CustomEvent) => setNames((before) => [...before, detail.upload.name]);
  return createElement(
    'form',
    null,
    createElement(
      'upload-progress',
      { endpoint: '/upload', 'onupload-success': succeeded, ...props },
      createElement('input', { type: 'file', multiple: true, suppressHydrationWarning: true }),
    ),
    createElement('output', null, names.join()),
  );
}

export const app = (props: object = {}) => createElement(StrictMode, null, createElement(Form, { props }));
