// @vitest-environment jsdom
import { render, screen } from '@testing-library/react';
import { userEvent } from '@testing-library/user-event';
import { http, HttpResponse } from 'msw';
import { setupServer } from 'msw/node';
import { afterAll, beforeAll, expect, it, vi } from 'vitest';
import { TicketForm } from './ticket-form';

const server = setupServer(http.post('/upload', () => HttpResponse.json({ id: 'a1' })));
beforeAll(() => server.listen());
afterAll(() => server.close());

it('saves the ticket with the new file', async () => {
  const save = vi.fn();
  render(<TicketForm save={save} />);
  await userEvent.upload(screen.getByLabelText('Attachments'), new File(['hello'], 'hello.txt'));
  await userEvent.click(screen.getByText('Save'));
  await expect.poll(() => save.mock.lastCall?.[0]).toEqual({ files: ['17', 'a1'] });
});
