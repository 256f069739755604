import { StrictMode, useState } from 'react';
import { createRoot } from 'react-dom/client';
import { Composer } from './composer';
import { TicketForm } from './ticket-form';

function App() {
  const [sent, setSent] = useState('');
  return (
    <>
      <h1>Uploads in React</h1>
      <h2>A chat composer</h2>
      <Composer send={(text, files) => setSent(JSON.stringify({ text, files }))} />
      <h2>A required field in react-hook-form</h2>
      <TicketForm save={(ticket) => setSent(JSON.stringify(ticket))} />
      <output>{sent}</output>
    </>
  );
}

createRoot(document.querySelector('#app')!).render(
  <StrictMode>
    <App />
  </StrictMode>,
);
