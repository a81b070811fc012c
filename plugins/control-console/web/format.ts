import type { Seconds } from 'periphon/sdk';

/** With a true minus sign, and never "−0.0". */
export function formatNumber(value: number, digits: number): string {
  if (!Number.isFinite(value)) return value < 0 ? '−∞' : '∞';
  const text = Math.abs(value).toFixed(digits);
  return value < 0 && Number(text) !== 0 ? `−${text}` : text;
}

/** Reads what people type: either minus sign, a decimal comma, `off`, a unit. NaN for the rest. */
export function parseNumber(text: string): number {
  const plain = text.trim().toLowerCase().replace(/[−–]/, '-');
  if (/^(-\s*(inf(inity)?|∞)|off)\s*(db)?$/.test(plain)) return -Infinity;
  const match = /^([+-]?(?:\d+[.,]?\d*|[.,]\d+))\s*(?:db|hz|ms|°|%)?$/.exec(plain);
  // 1,000 could be either one or a thousand.
  if (!match || /[1-9]\d*,\d{3}$/.test(match[1])) return NaN;
  return Number(match[1].replace(',', '.'));
}

/** Takes milliseconds since 1970. */
export function formatTime(time: number): string {
  return new Date(time).toTimeString().slice(0, 8);
}

export function formatDuration(duration: Seconds): string {
  const minutes = Math.floor(duration / 60);
  const hours = Math.floor(minutes / 60);
  if (hours >= 24) return `${Math.floor(hours / 24)} d ${hours % 24} h`;
  return hours > 0
    ? `${hours} h ${minutes % 60} min`
    : `${minutes} min ${Math.floor(duration % 60)} s`;
}

/** As a player shows it: 1:05, or 1:01:05. */
export function formatClock(time: Seconds): string {
  const whole = Math.max(0, Math.floor(time));
  const [hours, minutes] = [Math.floor(whole / 3600), Math.floor(whole / 60) % 60];
  const two = (part: number): string => String(part).padStart(2, '0');
  return `${hours > 0 ? `${hours}:${two(minutes)}` : minutes}:${two(whole % 60)}`;
}

export function formatPercent(share: number): string {
  return `${Math.round(share * 100)}%`;
}

export function count(number: number, noun: string): string {
  return `${number.toLocaleString('en')} ${noun}${number === 1 ? '' : 's'}`;
}
