import type { ReactNode } from 'react';
import 'upload-progress/placeholder.css';

export const metadata = { title: 'Uploads in Next.js', icons: 'data:,' };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body style={{ font: '16px system-ui', maxWidth: '36em', margin: '2em auto' }}>
        {children}
        <footer>
          <a href="/">With a token</a> · <a href="/post">In a form</a>
        </footer>
      </body>
    </html>
  );
}
