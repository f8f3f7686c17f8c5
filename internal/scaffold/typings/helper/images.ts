import { printed } from "./values";
import type { Values } from "./values";

const seedOf = (name: string): number => [...name].reduce((sum, letter) => (sum * 31 + letter.charCodeAt(0)) % 1000003, 7);

/** Returns an image object, which also serves as a product's media. */
export function imageOf(src: string, alt = "", position = 1): Values {
  const fields = { id: seedOf(src), src, alt, position, width: 1200, height: 1200, aspect_ratio: 1, media_type: "image", presentation: { focal_point: printed("50.0% 50.0%", { x: 50, y: 50 }) } };
  return printed(src, { ...fields, preview_image: printed(src, fields) });
}

/** Returns the shapes that stand in for a picture, in a color of its own. */
export function shapesFor(name: string): string {
  const hue = seedOf(name) % 360;
  return `<rect width="100" height="100" fill="hsl(${hue},25%,88%)"/><circle cx="50" cy="50" r="24" fill="hsl(${hue},30%,62%)"/>`;
}

export const drawing = (name: string): string => `<svg xmlns="http://www.w3.org/2000/svg" width="1200" height="1200" viewBox="0 0 100 100">${shapesFor(name)}</svg>`;
