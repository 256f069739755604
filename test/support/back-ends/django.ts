import { spawnSync } from 'node:child_process';
import { postForm, recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

const SETTINGS = `
from pathlib import Path
BASE_DIR = Path(__file__).parent
SECRET_KEY = "test"
ALLOWED_HOSTS = ["127.0.0.1"]
ROOT_URLCONF = "urls"
INSTALLED_APPS = ["django.contrib.auth", "django.contrib.contenttypes", "django.contrib.sessions"]
MIDDLEWARE = [
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
]
DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": BASE_DIR / "data.sqlite3"}}
# Making the tables directly is much quicker than replaying their history.
MIGRATION_MODULES = {"auth": None, "contenttypes": None, "sessions": None}
TEMPLATES = [{"BACKEND": "django.template.backends.django.DjangoTemplates", "DIRS": [BASE_DIR]}]
`;

const URLS = `
from django import forms
from django.contrib import auth
from django.core.files.storage import default_storage
from django.http import HttpResponse
from django.shortcuts import redirect, render
from django.urls import include, path

def sign_in(request):
    auth.login(request, auth.get_user_model().objects.get_or_create(username="test")[0])
    return HttpResponse()

def sign_out(request):
    auth.logout(request)
    return HttpResponse()

class PostForm(forms.Form):
    title = forms.CharField(error_messages={"required": "The title is missing."})

def post(request):
    if request.POST.get("title"):
        for photo in request.FILES.getlist("photos"):
            default_storage.save(photo.name, photo)
        request.session["notice"] = "Saved"
        return redirect("/post/" if request.POST["title"] == "More" else "/saved/")
    return render(request, "post.html", {"form": PostForm(request.POST or None), "notice": request.session.pop("notice", "")})

def saved(request):
    return render(request, "saved.html", {"notice": request.session.pop("notice", "")})

urlpatterns = [path("post/", post), path("saved/", saved), path("sign-in", sign_in), path("sign-out", sign_out), path("", include("uploads"))]
`;

const SERVE = `
import os, sys, django
from django.core.management import call_command
os.environ["DJANGO_SETTINGS_MODULE"] = "settings"
django.setup()
call_command("migrate", run_syncdb=True)
call_command("runserver", sys.argv[1], "--noreload")
`;

let found: string | undefined;

/** Debian's package is for the system's Python, which need not be the first on PATH. */
function findPython(): string | undefined {
  return (found ??= ['python3', '/usr/bin/python3'].find(
    (python) => spawnSync(python, ['-c', 'import django']).status === 0,
  ));
}

export const django: BackEnd = {
  missing: () => (findPython() ? undefined : 'Django'),
  async start(site) {
    const url = await freeAddress();
    const [views, settings] = recipeBlocks('Django', 'python');
    await site.write({
      'uploads.py': views,
      'settings.py': SETTINGS + settings,
      'upload.html': site.page(recipeBlocks('Django', 'html')[0]),
      'post.html': site.page(postForm('{% csrf_token %}{{ notice }}{{ form.title.errors }}', 'photos')),
      'saved.html': site.page('<p>{{ notice }}'),
      'urls.py': URLS,
      'serve.py': SERVE,
    });
    await site.serve(url, findPython()!, 'serve.py', url.host);
    return { pageOrigin: url.origin, serverOrigin: url.origin };
  },
};
