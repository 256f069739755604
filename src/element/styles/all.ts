import type { CSSResult } from 'lit';
import { base } from './base.js';
import { intake } from './intake.js';

export const coreStyles: CSSResult[] = [base, intake];
