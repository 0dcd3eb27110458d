/** Colours that stay apart under the common kinds of colour blindness (the Okabe–Ito set). */
export const PALETTE = {
  blue: '#0072b2',
  sky: '#56b4e9',
  green: '#009e73',
  yellow: '#f0e442',
  orange: '#e69f00',
  red: '#d55e00',
  pink: '#cc79a7',
  grey: '#b4b9c0',
}
