/** Something of an old workflow that Slipway does not do as it did. */
export interface Gap {
  workflow: string;
  text: string;
}
