/** The project's folders. Smelt fills them in. */
export const folders = { theme: ".", src: "src" };
