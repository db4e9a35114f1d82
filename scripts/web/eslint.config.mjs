import javascript from "@eslint/js";

// The type checker knows the browser's global names, so it finds undefined ones better.
export default [javascript.configs.recommended, { rules: { "no-undef": "off" } }];
