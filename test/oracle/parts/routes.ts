import type { Route } from './part.js';

/** What the person does after the first reply. A post is left out where the page has no form that can be sent. */
export const ROUTES: Route[] = [
  { name: 'post back reload', moves: ['post', 'back', 'reload'] },
  { name: 'post reload back', moves: ['post', 'reload', 'back'] },
  // Back may leave files in a `multiple` input, and then nothing says what a pick should add to.
  { name: 'back post reload', moves: ['back', 'post', 'reload'], fits: ({ choice }) => !choice.multiple },
];
