#define EMBER CHSV(HUE_RED, 255, 128)
const CRGB glow = 0xFFC040;
const TProgmemPalette16 a = {EMBER, glow};
