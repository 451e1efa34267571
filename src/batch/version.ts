import version from 'embedded:version';

export const packageVersion = (): string => version;
