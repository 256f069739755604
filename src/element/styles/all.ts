import type { CSSResult } from 'lit';
import { base } from './base.js';
import { intake } from './intake.js';
import { layout } from './layout.js';
import { meters } from './meters.js';

export const coreStyles: CSSResult[] = [base, intake, meters, layout];
