import type { ReactNode } from 'react';
import 'upload-progress/placeholder.css';
import './style.css';

export const metadata = { title: 'Uploads in Next.js', icons: 'data:,' };

export default function Layout({ children }: { children: ReactNode }) {
  return (
    <html lang="en">
      <body>
        <h1>Uploads in Next.js</h1>
        {children}
        <footer>
          <a href="/">With a token</a> · <a href="/post">In a form</a>
        </footer>
      </body>
    </html>
  );
}
