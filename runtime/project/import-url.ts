/** A module of its own, because the build replaces it in the script that `check` runs from, which cannot `import()`. */
export const importUrl = (url: string): Promise<object> => import(/* @vite-ignore */ url);
