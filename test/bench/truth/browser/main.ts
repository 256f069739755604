import { answerCalls } from '../link/answer-calls.js';
import { chromiumSession } from './chromium-session.js';
import type { Engine, Job, Session } from './engine.js';
import { startFirefox } from './start-firefox.js';
import { startWebKit } from './start-webkit.js';
import { unattendedSession } from './unattended-session.js';

const SESSIONS: Record<Engine, () => Session> = {
  chromium: chromiumSession,
  firefox: () => unattendedSession(startFirefox),
  webkit: () => unattendedSession(startWebKit),
};

let session: Session | undefined;

answerCalls(
  {
    open(job: Job) {
      session = SESSIONS[job.browser.engine]();
      return session.open(job);
    },
    measure: (startAt: number) => session!.measure(startAt),
  },
  () => session?.close(),
);
