import '@angular/compiler';
import { provideZonelessChangeDetection } from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { expect } from 'chai';
import { TicketForm } from '../support/apps/angular-form.js';
import { mountMarkup } from '../support/page/form.js';
import { afterTest, eventually, part, pick, untilStates } from '../support/page/index.js';

async function mountTicketForm() {
  const { find } = await mountMarkup('<ticket-form></ticket-form>');
  const app = await bootstrapApplication(TicketForm, { providers: [provideZonelessChangeDetection()] });
  afterTest(() => app.destroy());
  return { ticket: app.components[0].instance.ticket, element: find('upload-progress'), save: find('button') };
}

describe('the recipe for Angular’s reactive forms', () => {
  it('is valid once a file has uploaded, and empty again after a reset', async () => {
    const { ticket, element, save } = await mountTicketForm();
    await eventually(() => expect(save.disabled).to.equal(true));
    await pick(await eventually(() => part(element, 'browse')), { a: 'a' });
    await eventually(() => expect(save.disabled).to.equal(false));
    expect(ticket.value.files).to.deep.equal([element.uploads[0].response.body.id]);
    expect(ticket.dirty).to.equal(true);

    ticket.reset();
    await untilStates(element);
    expect([ticket.value.files, ticket.invalid, ticket.dirty]).to.deep.equal([[], true, false]);
  });

  it('follows setValue() and disable()', async () => {
    const { ticket, element } = await mountTicketForm();
    ticket.setValue({ files: ['17'] });
    await untilStates(element, 'done');
    expect(element.value).to.deep.equal(['17']);
    ticket.disable();
    await eventually(() => expect(part(element, 'browse').disabled).to.equal(true));
  });
});
