import type { CSSResultGroup } from 'lit';
import { base } from './base.js';
import { intake } from './intake.js';
import { layout } from './layout.js';
import { meters } from './meters.js';

export const styles: CSSResultGroup = [base, intake, meters, layout];
