/** Equal to the version in package.json. Stored plans are reused only within one version. */
export const SOFTWARE_VERSION = '0.1.0';
