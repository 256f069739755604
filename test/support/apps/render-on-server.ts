// Prints the HTML of a page: `render-on-server.ts lit`, or `render-on-server.ts react <props as JSON>`.
import '../../../src/download.js';
import '../../../src/index.js';

const [renderer, props = '{}'] = process.argv.slice(2);

if (renderer === 'react') {
  const { renderToString } = await import('react-dom/server');
  const { app } = await import('./react-form.js');
  process.stdout.write(renderToString(app(JSON.parse(props))));
} else {
  const { html, render } = await import('@lit-labs/ssr');
  const { collectResult } = await import('@lit-labs/ssr/lib/render-result.js');
  const page = html`<upload-progress endpoint="/upload" max-size="2 MB"><input type="file" multiple /></upload-progress>
    <download-progress><a href="/report.pdf" download>Report</a></download-progress>`;
  process.stdout.write(await collectResult(render(page)));
}
