export const SESSION_NAME = /^[A-Za-z0-9][A-Za-z0-9 _.:-]*$/;
