import { spawnSync } from 'node:child_process';
import { postForm, recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

/** A line of settings that stands for PHP's own limits, in place of the recipe's. */
const STOCK = '; stock limits';

/** Joins Plupload's chunks as its own example does, and lists every file of a request. */
const CHUNKS = `<?php
if ($_FILES && $_FILES['file']['error']) die('{"jsonrpc":"2.0","error":{"code":103,"message":"Failed to move uploaded file."}}');
$bytes = file_get_contents($_FILES ? $_FILES['file']['tmp_name'] : 'php://input');
file_put_contents('../uploads/joined', $bytes, empty($_REQUEST['chunk']) ? 0 : FILE_APPEND);
echo '{"jsonrpc":"2.0","result":null}';`;
const MANY = `<?php
$stored = [];
foreach ($_FILES['files']['name'] as $index => $name) {
  move_uploaded_file($_FILES['files']['tmp_name'][$index], "../uploads/$name");
  $stored[] = ['name' => $name];
}
echo json_encode($stored);`;

const NOTICE = `<p><?php echo $_SESSION['notice'] ?? ''; unset($_SESSION['notice']);`;

const postPage = (form: string) => `<?php
session_start();
if (!empty($_POST['title'])) {
  foreach ($_FILES['photos']['name'] as $index => $name) move_uploaded_file($_FILES['photos']['tmp_name'][$index], "../../uploads/$name");
  $_SESSION['notice'] = 'Saved';
  exit(header('Location: ' . ($_POST['title'] === 'More' ? '/post/' : '/saved/'), true, 303));
} ?>${form}<?php if ($_POST) echo '<p class="error">The title is missing.</p>'; ?>${NOTICE}`;

export const php: BackEnd = {
  missing: () =>
    spawnSync('php', ['-r', 'exit(PHP_VERSION_ID < 80200 ? 1 : 0);']).status === 0 ? undefined : 'PHP 8.2',
  async start(site, settings) {
    const url = await freeAddress();
    await site.write({
      'php.ini': [
        settings.includes(STOCK) ? '' : recipeBlocks('PHP', 'ini')[0],
        `session.save_path = "${site.directory}"`,
        ...settings,
      ].join('\n'),
      'public/index.html': site.page(recipeBlocks('PHP', 'html')[0]),
      'public/upload.php': recipeBlocks('PHP', 'php')[0],
      'public/chunks.php': CHUNKS,
      'public/many.php': MANY,
      'public/post/index.php': postPage(site.page(postForm('', 'photos[]'))),
      'public/saved/index.php': `<?php session_start(); ?>${site.page(NOTICE)}`,
      'public/sign-in/index.php': `<?php session_start(); $_SESSION['user'] = 1;`,
      'public/sign-out/index.php': `<?php session_start(); session_destroy();`,
    });
    await site.serve(url, 'php', '-c', 'php.ini', '-S', url.host, '-t', 'public');
    return { pageOrigin: url.origin, serverOrigin: url.origin };
  },
};
