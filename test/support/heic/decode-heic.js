export async function decodeHeic(file) {
  // Other files need not wait for the library.
  if ((await file.slice(4, 8).text()) !== 'ftyp') return null;
  const worker = new Worker(new URL('./heic-worker.js', import.meta.url), { type: 'module' });
  try {
    return await new Promise((resolve, reject) => {
      worker.onmessage = ({ data }) => resolve(data);
      worker.onerror = () => reject(new Error('Failed to fetch the HEIC decoder.'));
      worker.postMessage(file);
    });
  } finally {
    // WebAssembly gives its memory back only when its worker ends.
    worker.terminate();
  }
}
