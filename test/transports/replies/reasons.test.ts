import { describe, expect, it } from 'vitest';
import { toResponse } from '../../../src/transports/http/exchange.js';
import { reportsFailure } from '../../../src/transports/replies/failure-in-body.js';
import { judgeReply } from '../../../src/transports/replies/judge-reply.js';
import { replyError } from '../../../src/transports/replies/reply-error.js';
import { keyIn } from '../../../src/transports/s3/bucket.js';

const reply = (body, status = 200, headers = {}) => toResponse(status, headers, body);
const PHP_FATAL = '<br />\n<b>Fatal error</b>:  Uncaught Error: No disk in /var/www/up.php:3\nStack trace:';
const PHP_WARNING = '<br />\n<b>Warning</b>:  Undefined array key "file" in <b>/up.php</b> on line <b>3</b><br />\n';

describe('a 200', () => {
  it.each([
    { error: 'The disk is full.' },
    { jsonrpc: '2.0', error: { code: 103, message: 'Failed to move uploaded file.' }, id: 'id' },
    { errors: [{ message: 'No' }] },
    { success: false },
    { OK: 0, info: 'No' },
    { status: 'error' },
    { status: 'rejected' },
    { status: false, message: 'No' },
    { status: 400 },
    { statusCode: 500, body: 'No' },
    { result: false },
    { isSuccess: false },
    { errorMessage: 'Task timed out', errorType: 'Timeout' },
    PHP_WARNING + '{"success":false}',
    { files: [] },
    { files: [{ name: 'a', error: 'File is too big' }] },
    PHP_FATAL,
    'Warning: move_uploaded_file(up/a): Failed to open stream in /var/www/up.php on line 3',
    'Error: no space',
    'error',
    'Sorry, file already exists.Sorry, your file was not uploaded.',
    '<?xml version="1.0"?><Error><Code>InternalError</Code></Error>',
  ])('is a failure with %j', async (body) => {
    expect(reportsFailure(reply(body))).toBe(true);
    const attempt = { options: {}, ask: async () => undefined };
    await expect(judgeReply(attempt, { bytes: 1 }, { response: reply(body) })).rejects.toMatchObject({ status: 200 });
  });

  it.each([
    '',
    'OK',
    '17',
    'error.log',
    'Error: 0\nStored in: a.bin',
    { id: 1, error: 'N/A' },
    [[]],
    { error: null, id: 1 },
    { error: 0 },
    { error: false },
    { error: '' },
    { errors: [] },
    { errors: {} },
    { jsonrpc: '2.0', result: null, id: 'id' },
    { name: 'Fatal error: a story.txt' },
    { id: 1, files: [] },
    { files: [{ name: 'a', error: 0 }] },
    { done: false },
    { id: 1, status: false },
    { status: 200 },
    { errorMessage: null },
    PHP_WARNING + '{"id":1}',
  ])('is a success with %j', (body) => expect(reportsFailure(reply(body))).toBe(false));
});

it.each([
  ['a list', { errors: ['why'] }, 'why'],
  [
    'Laravel',
    { message: 'The given data was invalid.', errors: { file: ['The file must be an image.'] } },
    'The file must be an image.',
  ],
  [
    'ASP.NET Core',
    { title: 'One or more validation errors occurred.', errors: { File: ['It is empty.', 'It is old.'] } },
    'It is empty. It is old.',
  ],
  ['Django REST framework', { detail: 'Not allowed.' }, 'Not allowed.'],
  ['its fields', { title: ['This is required.'], non_field_errors: ['Too late.'] }, 'This is required. Too late.'],
  ['its list', ['Too late.'], 'Too late.'],
  ['Rails', { cover_image: ['is too large', 'is not square'] }, 'Cover image is too large; Cover image is not square'],
  ['its exceptions', { status: 422, error: 'Unprocessable Entity' }, 'Unprocessable Entity'],
  ['FastAPI', { detail: [{ loc: ['body', 'file'], msg: 'Field required', type: 'missing' }] }, 'file: Field required'],
  ['its own details', { detail: { quota: 'Used up.' } }, 'Used up.'],
  ['NestJS', { statusCode: 400, message: ['file is wrong'], error: 'Bad Request' }, 'file is wrong'],
  ['its groups', { message: { file: ['file is wrong'] }, error: 'Bad Request' }, 'file is wrong'],
  ['Spring Boot', { timestamp: 'now', status: 400, error: 'Bad Request', message: '', path: '/a' }, 'Bad Request'],
  ['its bindings', { error: 'Bad Request', errors: [{ field: 'file', defaultMessage: 'Is empty' }] }, 'Is empty'],
  [
    'JSON:API',
    { errors: [{ status: '422', title: 'Invalid', detail: 'Too wide.' }, { title: 'Too old.' }] },
    'Too wide. Too old.',
  ],
  ['S3', '<Error><Code>AccessDenied</Code><Message>A &amp; B</Message></Error>', 'A & B'],
  [
    'Azure',
    '<?xml version="1.0"?><Error><Code>X</Code><Message>Not signed.\nRequestId:1\nTime:2</Message></Error>',
    'Not signed.',
  ],
  ['blueimp', { files: [{ name: 'a.exe', error: 'Filetype not allowed' }] }, 'Filetype not allowed'],
  ['PHP', PHP_FATAL, 'Uncaught Error: No disk'],
  ['its script, after a warning', PHP_WARNING + '{"error":"No file"}', 'No file'],
  ['codes beside a message', { message: 'Only PNG', errors: [{ code: 'E12', field: 'file' }] }, 'Only PNG'],
  ['a stack trace', { message: '', trace: [{ file: '/var/www/a.php' }] }, 'The server answered with error 400.'],
  ['nothing', { timestamp: 'now', path: '/a' }, 'The server answered with error 400.'],
])('reads the reason of %s', (_, body, message) => expect(replyError(reply(body, 400)).message).toBe(message));

it.each([
  [413, '<html><center>nginx/1.22</center></html>', {}, 'client_max_body_size'],
  [200, 'Warning: POST Content-Length of 9 bytes exceeds the limit of 8 bytes', {}, 'post_max_size'],
  [413, '', { server: 'Kestrel' }, 'MaxRequestBodySize'],
  [500, 'Request body too large. The max request body size is 30000000 bytes.', {}, 'MaxRequestBodySize'],
  [404, '<h3>HTTP Error 404.13 - Not Found</h3>', {}, 'maxAllowedContentLength'],
  [404, '', { server: 'Microsoft-IIS/10.0' }, 'maxAllowedContentLength'],
  [413, '<html><center>cloudflare</center></html>', { server: 'cloudflare' }, 'Cloudflare'],
  [413, 'Request Entity Too Large\n\nFUNCTION_PAYLOAD_TOO_LARGE', {}, 'Vercel'],
])('names the limit behind a %d (%#)', (status, body, headers, setting) => {
  const error = replyError(reply(body, status, headers), 31e6);
  expect(error).toMatchObject({ code: 'too-large', message: expect.stringContaining(setting) });
});

it.each([
  'https://bucket.s3.eu-west-1.amazonaws.com/a/b%20c',
  'https://s3.eu-west-1.amazonaws.com/bucket/a/b%20c',
  'http://127.0.0.1:9000/bucket/a/b%20c',
  'https://account.r2.cloudflarestorage.com/bucket/a/b%20c',
  'https://bucket.account.r2.cloudflarestorage.com/a/b%20c',
  'https://project.supabase.co/storage/v1/object/upload/sign/bucket/a/b%20c',
  'https://project.storage.supabase.co/storage/v1/s3/bucket/a/b%20c',
])('finds the key in %s', (url) => expect(keyIn(`${url}?X-Amz-Signature=1`)).toBe('a/b c'));
