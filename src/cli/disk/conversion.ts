import type { Conversion } from '../../host/text.ts';

export interface ConversionOptions {
  text?: boolean;
  binary?: boolean;
}

export function conversionOf({ text, binary }: ConversionOptions): Conversion {
  if (text) return 'text';
  return binary ? 'binary' : 'auto';
}
