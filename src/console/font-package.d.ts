declare module 'oled-font-5x7' {
  const font: { readonly width: number; readonly lookup: readonly string[]; readonly fontData: readonly number[] };
  export default font;
}
