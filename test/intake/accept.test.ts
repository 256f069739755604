import { describe, expect, it } from 'vitest';
import { acceptList, accepts } from '../../src/intake/accept.js';

const DOCX = 'application/vnd.openxmlformats-officedocument.wordprocessingml.document';

describe('an accept list', () => {
  it.each([
    ['.pdf,.png', ['.pdf', '.png']],
    [' .PDF ,\u00a0.Png, ', ['.pdf', '.png']],
    ['PDF; *.png', ['.pdf', '.png']],
    ['pdf|png', ['.pdf', '.png']],
    ['.pdf\n  .png', ['.pdf', '.png']],
    ['Image / *', ['image/*']],
    ['image, video', ['image/*', 'video/*']],
    ['image/jpg', ['image/jpeg']],
    ['text/csv; charset=utf-8, .tar.gz', ['text/csv', '.tar.gz']],
    ['*.*', ['*/*']],
    [' , ', []],
  ])('typed as %j is read as %j', (typed, list) => {
    expect(acceptList(typed)).toEqual(list);
  });

  it.each([
    ['.pdf', 'A.PDF', ''],
    ['APPLICATION/PDF', 'a.pdf', 'application/octet-stream'],
    ['application/pdf', 'no extension', 'application/pdf'],
    ['text/csv', 'a.csv', 'application/vnd.ms-excel'],
    ['text/csv', 'A.CSV', ''],
    ['text/plain', 'notes', 'Text/Plain;charset=utf-8'],
    ['text/xml', 'a.xml', 'application/xml'],
    ['text/markdown', 'a.md', ''],
    ['application/json', 'a.json', ''],
    ['application/zip', 'a.zip', 'application/x-zip-compressed'],
    ['application/gzip', 'a.tar.gz', ''],
    [DOCX, 'a.docx', 'application/zip'],
    ['image/*', 'IMG_1.HEIC', ''],
    ['image/jpeg', 'a.jfif', ''],
    ['image/svg', 'a.svg', 'image/svg+xml'],
    ['.jpg', 'a.jpeg', 'image/jpeg'],
    ['.tiff', 'a.tif', ''],
    ['video/*', 'a.mkv', ''],
    ['video/x-matroska', 'a.mkv', ''],
    ['audio/mp3', 'a.mp3', 'audio/mpeg'],
    ['audio/wav', 'take', 'audio/x-wav'],
    ['audio/*', 'a.m4a', ''],
    ['.tar.gz', 'a.TAR.GZ', ''],
    ['*', 'anything', ''],
    [' ', 'anything', ''],
  ])('%j takes %j of type %j', (accept, name, type) => {
    expect(accepts(accept, name, type)).toBe(true);
  });

  it.each([
    ['.pdf', 'a.pdf.exe', ''],
    ['.pdf', 'pdf', ''],
    ['.pdf', 'a.txt', 'application/pdf'],
    ['.doc', 'a.docx', DOCX],
    ['.tar.gz', 'a.gz', 'application/gzip'],
    ['.mp3', 'a.mpg', 'video/mpeg'],
    ['.mp4', 'a.m4a', 'audio/mp4'],
    ['text/csv', 'a.xls', 'application/vnd.ms-excel'],
    ['image/*', 'png', ''],
    ['image/*', 'a.pdf', 'application/pdf'],
    ['image/png', 'a.jpg', 'image/jpeg'],
    ['audio/*', 'a.mp4', 'video/mp4'],
    ['video/*', 'a.mp3', 'audio/mpeg'],
  ])('%j refuses %j of type %j', (accept, name, type) => {
    expect(accepts(accept, name, type)).toBe(false);
  });
});
