/** What differs between the two kinds of directory. Any of it can be changed. */
export const DIRECTORY_PRESETS = {
  ldap: {
    userAttribute: "uid",
    userFilter: "(objectClass=person)",
    groupFilter: "(|(member={dn})(uniqueMember={dn})(memberUid={name}))",
  },
  ad: {
    userAttribute: "sAMAccountName",
    // Microsoft's matching rules: the first leaves out disabled accounts, the second follows nesting.
    userFilter: "(&(objectCategory=person)(!(userAccountControl:1.2.840.113556.1.4.803:=2)))",
    groupFilter: "(member:1.2.840.113556.1.4.1941:={dn})",
  },
};

export interface DirectorySettings {
  /** Tried in order. */
  urls: string[];
  bindDn: string;
  userBase: string;
  userAttribute: string;
  userFilter: string;
  groupBase: string;
  groupFilter: string;
}
