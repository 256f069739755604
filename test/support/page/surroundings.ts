const BOOTSTRAP = `<link rel="stylesheet" href="/node_modules/bootstrap/dist/css/bootstrap.min.css">
  <script src="/node_modules/bootstrap/dist/js/bootstrap.bundle.min.js"></script>`;
const CROPPING = '<upload-progress endpoint="/upload" crop="1:1" multiple></upload-progress>';
const EVERYWHERE = '<upload-progress endpoint="/upload" manual multiple drop-target="document"></upload-progress>';

/** Pages that other people's libraries make, with an uploader in them. */
export const SURROUNDINGS = {
  'a Bootstrap modal': `${BOOTSTRAP}
    <div class="modal" tabindex="-1"><div class="modal-dialog"><div class="modal-content">
      <div class="modal-header"><h1 class="modal-title fs-5">Photos</h1></div>
      <div class="modal-body">${CROPPING}</div>
    </div></div></div>
    <script>new bootstrap.Modal('.modal').show()</script>`,
  'a native dialog': `<dialog><h1>Photos</h1>${CROPPING}</dialog><script>document.querySelector('dialog').showModal()</script>`,
  tabs: `${BOOTSTRAP}<div class="container"><h1>Files</h1>
    <nav class="nav nav-tabs mb-3" role="tablist">
      <button class="nav-link active" data-bs-toggle="tab" data-bs-target="#first">Public</button>
      <button class="nav-link" data-bs-toggle="tab" data-bs-target="#second" id="second-tab">Private</button>
    </nav>
    <div class="tab-content">
      <div class="tab-pane active" id="first">${EVERYWHERE}</div><div class="tab-pane" id="second">${EVERYWHERE}</div>
    </div></div>`,
  'a rich-text editor': `<link rel="stylesheet" href="/node_modules/trix/dist/trix.css">
    <script src="/node_modules/trix/dist/trix.umd.min.js"></script>
    <h1>Post</h1><trix-editor></trix-editor><br>${EVERYWHERE}`,
  Tailwind: `<script src="/node_modules/@tailwindcss/browser/dist/index.global.js"></script>
    <style type="text/tailwindcss">
      @custom-variant dark (&:where(.dark, .dark *));
      body { @apply bg-white p-6 text-gray-900 dark:bg-gray-900 dark:text-gray-100; }
    </style>
    <upload-progress endpoint="/upload" max-size="5 kB" multiple></upload-progress>`,
  'a phone': `<meta name="viewport" content="width=device-width">${CROPPING}`,
};
