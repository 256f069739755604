import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { postForm, recipeBlocks } from './recipe.js';
import { freeAddress, type BackEnd } from './site.js';

const APPLICATION = `
ENV['DATABASE_URL'] = "sqlite3:#{__dir__}/data.sqlite3"
require 'logger'
require 'rails'
require 'active_record/railtie'
require 'active_job/railtie'
require 'action_controller/railtie'
require 'action_view/railtie'
require 'active_storage/engine'

class Site < Rails::Application
  config.load_defaults Rails::VERSION::STRING.to_f
  config.root = __dir__
  config.eager_load = false
  config.cache_classes = true
  # The tests show the page in a frame.
  config.action_dispatch.default_headers = {}
  config.secret_key_base = 'test'
  config.logger = Logger.new($stderr, level: :error)
  config.active_job.queue_adapter = :test
  config.active_storage.service = :local
  config.active_storage.service_configurations = { 'local' => { 'service' => 'Disk', 'root' => "#{__dir__}/uploads" } }
  routes.append do
    root 'posts#direct'
    get 'post', to: 'posts#new'
    post 'post', to: 'posts#create'
    get 'turbo', to: proc { [200, { 'Content-Type' => 'text/javascript' }, [File.read("#{__dir__}/turbo.js")]] }
    get 'saved', to: 'posts#saved'
  end
end
Site.initialize!

ActiveRecord::Migration.verbose = false
require Dir[ActiveStorage::Engine.root.join('db/migrate/*create_active_storage_tables.rb')].first
CreateActiveStorageTables.migrate(:up)
ActiveRecord::Base.connection.create_table(:posts) { |table| table.string :title }

class Post < ActiveRecord::Base
  has_many_attached :photos
  validates :title, presence: true
end

class PostsController < ActionController::Base
  def direct; end
  def new; end

  def create
    return head(:bad_request) if params[:turbo] && !request.headers['X-Turbo-Request-Id']
    post = Post.new(params.permit(:title, photos: []))
    return redirect_to("/#{post.title == 'More' ? 'post' : 'saved'}/#{'?turbo=1' if params[:turbo]}", notice: 'Saved', status: :see_other) if post.save
    return render(json: post.errors, status: 422) if request.format.json?
    @error = 'The title is missing.'
    render :new, status: 422
  end

  def saved; end
end

run Rails.application
`;

export const rails: BackEnd = {
  missing() {
    const probe = "gem 'railties'; gem 'activestorage'; gem 'sqlite3'; gem 'puma'";
    return spawnSync('ruby', ['-e', probe]).status === 0 ? undefined : 'Rails';
  },
  async start(site) {
    const url = await freeAddress();
    const turbo = '<% if params[:turbo] %><script type="module" src="/turbo"></script><% end %>';
    const token = '<%= notice %><%= @error %><%= hidden_field_tag :authenticity_token, form_authenticity_token %>';
    await site.write({
      'config.ru': APPLICATION,
      'app/views/posts/direct.html.erb': site.page(`<%= csrf_meta_tags %>${recipeBlocks('Rails', 'erb')[0]}`),
      'app/views/posts/new.html.erb': site.page(turbo + postForm(token, 'photos[]')),
      'app/views/posts/saved.html.erb': site.page(`${turbo}<p><%= notice %>`),
      'turbo.js': readFileSync('node_modules/@hotwired/turbo/dist/turbo.es2017-esm.js', 'utf8'),
    });
    // One thread, because SQLite takes one writer at a time.
    await site.serve(url, 'puma', '--threads', '1:1', '--bind', `tcp://${url.host}`);
    return { pageOrigin: url.origin, serverOrigin: url.origin };
  },
};
