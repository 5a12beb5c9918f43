/** Equal to the version in package.json and its lock file. */
export const SOFTWARE_VERSION = '0.2.0';
