import { describeReact } from '../support/apps/react-suite.js';

describeReact(18);
