import 'upload-progress';
import { find } from './page/find.js';
import { makeSamplePhotos } from './page/sample-photos.js';

const outlet = find('#outlet', HTMLElement);
const routes = [...document.querySelectorAll<HTMLAnchorElement>('.app nav a')];
const album: HTMLElement[] = [];

function fillAlbum(): void {
  outlet.querySelector('.album')?.replaceChildren(...album);
}

async function uploadSamples(): Promise<void> {
  const uploader = outlet.querySelector('upload-progress');
  uploader?.addFiles(await makeSamplePhotos());
}

/** Builds the route's view anew, as a framework's router would. */
function showRoute(): void {
  const current = routes.find(({ hash }) => hash === location.hash) ?? routes[0]!;
  for (const link of routes) link.ariaCurrent = link === current ? 'page' : null;
  outlet.replaceChildren(document.importNode(find(`${current.hash}-route`, HTMLTemplateElement).content, true));
  outlet.querySelector('#samples')?.addEventListener('click', uploadSamples);
  fillAlbum();
}

// One of a queue's elements lets each event bubble, so this hears it once on any route.
document.addEventListener('upload-success', ({ detail: { upload } }) => {
  if (!upload.file) return;
  const item = document.createElement('li');
  item.append(
    Object.assign(new Image(), { loading: 'lazy', alt: '', src: URL.createObjectURL(upload.file) }),
    upload.name,
  );
  album.push(item);
  fillAlbum();
});

window.addEventListener('hashchange', () => {
  showRoute();
  outlet.querySelector('h2')?.focus({ preventScroll: true });
});
showRoute();
