import '@angular/compiler';
import { Component, provideZonelessChangeDetection, CUSTOM_ELEMENTS_SCHEMA } from '@angular/core';
import { FormControl, ReactiveFormsModule } from '@angular/forms';
import { bootstrapApplication } from '@angular/platform-browser';
import { expect } from 'chai';
import $ from 'jquery';
import { createApp, reactive } from 'vue/dist/vue.esm-browser.js';
import { mountForm, mountMarkup } from '../../support/page/form.js';
import { afterTest, clickInRow, eventually, part, parts, pick, untilStates } from '../../support/page/index.js';

const uploader = (attributes, multiple) =>
  `<upload-progress endpoint="/upload" value-from="name" ${attributes}><input type="file" ${multiple ? 'multiple' : ''}></upload-progress>`;

const BINDINGS = {
  async 'Vue’s v-model'(initial, multiple) {
    const model = reactive({ value: initial });
    const app = createApp({ template: uploader('v-model="model.value"', multiple), setup: () => ({ model }) });
    app.config.compilerOptions.isCustomElement = (tag) => tag === 'upload-progress';
    app.mount((await mountMarkup('<div></div>')).find('div'));
    afterTest(() => app.unmount());
    return { get: () => model.value, set: (value) => (model.value = value) };
  },
  async 'Angular’s ngDefaultControl'(initial, multiple) {
    const control = new FormControl(initial);
    const Root = Component({
      selector: 'app-root',
      imports: [ReactiveFormsModule],
      schemas: [CUSTOM_ELEMENTS_SCHEMA],
      template: uploader('ngDefaultControl [formControl]="control"', multiple),
    })(
      class {
        control = control;
      },
    );
    await mountMarkup('<app-root></app-root>');
    const app = await bootstrapApplication(Root, { providers: [provideZonelessChangeDetection()] });
    afterTest(() => app.destroy());
    return { get: () => control.value, set: (value) => control.setValue(value) };
  },
};

for (const [library, bind] of Object.entries(BINDINGS)) {
  describe(library, () => {
    it('follows a list of files in both directions', async () => {
      const model = await bind(['old'], true);
      const element = document.querySelector('upload-progress');
      await untilStates(element, 'done');
      await pick(await eventually(() => part(element, 'browse')), { a: 'a', b: 'b' });
      await eventually(() => expect([...model.get()]).to.deep.equal(['old', 'a', 'b']));
      await clickInRow(element, 'remove');
      await eventually(() => expect([...model.get()]).to.deep.equal(['a', 'b']));
      model.set(null);
      await untilStates(element);
    });

    it('follows one file, which comes back when its replacement is cancelled', async () => {
      const model = await bind('old', false);
      const element = document.querySelector('upload-progress');
      element.manual = true;
      await untilStates(element, 'done');
      await pick(await eventually(() => part(element, 'browse')), { a: 'a' });
      await eventually(() => expect(model.get()).to.equal(''));
      element.cancel();
      await eventually(() => expect(model.get()).to.equal('old'));
    });
  });
}

it('takes Vue’s booleans', async () => {
  const app = createApp({ template: uploader(`sortable :no-duplicates="false" existing='[{"name":"a","value":1}]'`) });
  app.config.compilerOptions.isCustomElement = (tag) => tag === 'upload-progress';
  app.mount((await mountMarkup('<div></div>')).find('div'));
  afterTest(() => app.unmount());
  const element = document.querySelector('upload-progress');
  await eventually(() => expect(parts(element, 'handle')).to.have.length(1));
  expect(element.noDuplicates).to.equal(false);
});

it('is in jQuery’s serialize()', async () => {
  const { form, element } = await mountForm(uploader(`name="f" existing='[{"name":"a","value":1}]'`, true));
  await pick(part(element, 'browse'), { b: 'b' });
  await untilStates(element, 'done', 'done');
  expect($(form).serialize()).to.equal('f=1&f=b');
});
