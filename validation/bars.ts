// Counts how error bars fare against a far finer solution.
import type { Progress, Result } from 'vcycle';
import { median } from '../bench/measure';

export class BarTally {
  bars = 0;
  missed = 0;
  private readonly ratios: number[] = [];

  /** An observer that counts the bars after each grid: each is one that some accuracy would have stopped at.
   * It passes over those of which the reference's own bar is more than the fraction `least`. */
  against(finer: Result['quantities'], least = Infinity): (progress: Progress) => void {
    return (progress) => {
      if (progress.type !== 'grid') return;
      for (const [name, { value, error }] of Object.entries(progress.result.quantities)) {
        if (!(name in finer)) continue;
        const truth = finer[name];
        if (value === null || error === null || truth.value === null || truth.error === null) continue;
        if (truth.error > least * error) continue;
        const distance = Math.abs(value - truth.value);
        this.bars++;
        if (distance > error + truth.error) this.missed++;
        this.ratios.push(error / distance);
      }
    };
  }

  static readonly HEADINGS = ['bars', 'missed', 'median bar / error', 'least'];

  row(): string[] {
    if (this.bars === 0) return ['0', '0', '', ''];
    const ratios = [median(this.ratios), Math.min(...this.ratios)];
    return [`${this.bars}`, `${this.missed}`, ...ratios.map((ratio) => ratio.toFixed(1))];
  }
}
