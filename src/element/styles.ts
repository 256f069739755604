import type { CSSResultGroup } from 'lit';
import { base } from './styles/base.js';
import { intake } from './styles/intake.js';
import { layout } from './styles/layout.js';
import { meters } from './styles/meters.js';

export const styles: CSSResultGroup = [base, intake, meters, layout];
