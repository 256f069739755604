import { spawnSync } from 'node:child_process';
import { postForm, recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

/** Debian has the framework without an application around it, so this is the least that one needs. */
const FRONT = `<?php
use Illuminate\\Foundation as F;
require 'Illuminate/autoload.php';
class_alias(Illuminate\\Support\\Facades\\Route::class, 'Route');

class Kernel extends F\\Http\\Kernel {
    protected $middlewareGroups = ['web' => [
        Illuminate\\Cookie\\Middleware\\EncryptCookies::class,
        Illuminate\\Session\\Middleware\\StartSession::class,
        Illuminate\\View\\Middleware\\ShareErrorsFromSession::class,
        F\\Http\\Middleware\\VerifyCsrfToken::class,
    ]];
}

$app = new F\\Application(__DIR__);
$app->singleton(Illuminate\\Contracts\\Debug\\ExceptionHandler::class, F\\Exceptions\\Handler::class);
$app->booted(fn () => Route::middleware('web')->group(function () {
    Route::get('/', fn () => file_get_contents(__DIR__ . '/page.html'));
    Route::get('/post', fn () => view('post'));
    Route::get('/saved', fn () => view('saved'));
    Route::post('/post', function (Illuminate\\Http\\Request $request) {
        $request->validate(['title' => 'required|min:3'], ['required' => 'The title is missing.', 'min' => 'The title is too short.']);
        foreach ($request->file('photos', []) as $photo) $photo->move(base_path('uploads'), $photo->getClientOriginalName());
        return ($request->title === 'More' ? back() : redirect()->away('/saved/'))->with('notice', 'Saved');
    });
    require __DIR__ . '/web.php';
}));
$app->make(Kernel::class)->handle(Illuminate\\Http\\Request::capture())->send();
`;

const PROVIDERS = ['Cookie', 'Encryption', 'Filesystem', 'Session', 'Translation', 'Validation', 'View']
  .map((part) => `Illuminate\\${part}\\${part}ServiceProvider::class`)
  .concat('Illuminate\\Foundation\\Providers\\FoundationServiceProvider::class');

const config = (entries: string) => `<?php return [${entries}];`;

export const laravel: BackEnd = {
  missing: () => (spawnSync('php', ['-r', "require 'Illuminate/autoload.php';"]).status === 0 ? undefined : 'Laravel'),
  async start(site) {
    const url = await freeAddress();
    await site.write({
      'index.php': FRONT,
      'web.php': `<?php ${recipeBlocks('Laravel', 'php')[0]}`,
      'page.html': site.page(recipeBlocks('Laravel', 'html')[0]),
      'views/post.blade.php': site.page(
        postForm(
          `@csrf {{ session('notice') }} @error('title')<p class="{{ request('mark', 'alert-danger') }}">{{ $message }}</p>@enderror`,
          'photos[]',
        ).replace('name="title"', `$& value="{{ old('title') }}"`),
      ),
      'views/saved.blade.php': site.page(`<p>{{ session('notice') }}`),
      'config/app.php': config(
        `'key' => '${'k'.repeat(32)}', 'cipher' => 'AES-256-CBC', 'locale' => 'en', 'fallback_locale' => 'en', 'providers' => [${PROVIDERS}]`,
      ),
      'config/session.php': config(
        `'driver' => 'file', 'files' => base_path('sessions'), 'lifetime' => 120, 'expire_on_close' => true, 'lottery' => [0, 1],
         'cookie' => 'laravel', 'path' => '/', 'domain' => null, 'secure' => false, 'same_site' => 'lax'`,
      ),
      'config/view.php': config(`'paths' => [base_path('views')], 'compiled' => base_path('sessions')`),
      'config/logging.php': config(`'default' => 'log', 'channels' => ['log' => ['driver' => 'errorlog']]`),
      'resources/lang/en/validation.php': config(
        `'max' => ['file' => 'The :attribute must not be greater than :max kilobytes.']`,
      ),
      'sessions/.keep': '',
      'bootstrap/cache/.keep': '',
    });
    await site.serve(url, 'php', '-d', 'error_reporting=8191', '-S', url.host, 'index.php');
    return { pageOrigin: url.origin, serverOrigin: url.origin };
  },
};
