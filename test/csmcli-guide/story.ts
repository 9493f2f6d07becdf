/** Every command of the guide, in an order in which each finds what it needs. */
import { dayText } from "@/server/domain/rpo/export";
import { copySetsFor, systemAt } from "@/test/support/estate";

const [NORTH, SOUTH, XIV] = [systemAt(1), systemAt(2), "XIV:BOX:7800001"];
const [FROM, TO] = ["DS8000:2107.AAA11:LSS:17", "DS8000:2107.0BB21:LSS:17"];
const PATH = `-src ${FROM}.0x0230 -tgt ${TO}.0x0230`;
const SPARE = "DS8000:2107.AAA11:VOL:1700";
const TODAY = dayText(Date.now());
const [SWAPPED] = copySetsFor("hs");
const [MIRRORED] = copySetsFor("gmfofb", { slot: 1 });

export const CSV = `H1,H2,J2\n${MIRRORED.H1},${MIRRORED.H2},${MIRRORED.J2}\n`;

/** The IDs of its messages, in order. */
const says = (ids) => ({ ids: ids.split(" ") });

/** Its headers, the start of one row under -l, and its headers under -l if they differ. */
const lists = (headers, row, long = headers) => ({ headers, long, row });

/** Its labels, some of their values, and its closing message. */
const shows = (labels, values, ids = "") => ({ labels, values, ids: ids ? [ids] : [] });

const SESSION_LABELS =
  "Name|Type|State|Status|Locations|Copy sets|Copying|Recoverable|Active Host|Error count|Description|Transitioning";
const VOLUME_HEADERS = "Name|ID|Device|Manufacturer|Type|Protected|Space Efficient";

/**
 * A step is the least role that may take it, the line, and what it gives. {name} is a fact of the
 * simulator or of a server. `input` is typed, `after` is a condition, and `on` another server.
 */
// prettier-ignore
export const STORY = [
  ["monitor", "ver", { text: /^Lockstep Command Line Interface \(CLI\)\nVersion: \d/ }],
  ["monitor", "whoami", { text: /^Currently logged in as \w+\nServer: 127.0.0.1\nPort: \d+\nAuthentication file: null\n$/ }],

  ["admin", "addmc -devtype ds -ip 127.0.0.1 -port {north.port} -username {north.username}", says("IWNH1612I IWNL3001I"), { input: "{north.password}" }],
  ["admin", "addmc -devtype ds8000 -ip 127.0.0.1 -port {south.port} -username {south.username}", says("IWNH1612I IWNL3001I"), { input: "{south.password}" }],
  ["admin", "adddevice -devtype xiv -ip 127.0.0.1 -port {xiv.port} -username {xiv.username}", says("IWNH1612I IWNL3007I IWNL3001I"), { input: "{xiv.password}" }],
  ["admin", "chmc -devtype ds -ip 127.0.0.1 -username {north.username} -password HMC:127.0.0.1:{north.port}", says("IWNH1613I"), { input: "{north.password}" }],
  ["admin", "chdevice -devtype xiv -ip 127.0.0.1 -username {xiv.username} -password {xiv.password}", says("IWNH1613I")],
  ["admin", `chlocation -location Tucson ${NORTH} ${XIV}`, says("IWNH1222I IWNH1222I")],
  ["admin", `refreshdevice ${NORTH}`, says("IWNL3001I IWNH1611I")],
  ["admin", `refreshdevice -nowait ${SOUTH}`, says("IWNH1611I")],
  ["admin", `chvol -quiet -protected ${SPARE}`, says("IWNE9300I IWNE9302I")],
  ["monitor", "lslocation", lists("Location|Details", "1|Tucson")],
  ["monitor", `lsdevice -devtype ds ${NORTH}`, lists(
    "Device ID|Connection Type|Device Type|Local Server Connection",
    `${NORTH}|HMC|DS8000|127.0.0.1|Connected|-|HMC:127.0.0.1|Tucson|IBM|`,
    "Device ID|Connection Type|Device Type|Device IP Address|Local Server Connection|Remote Server Connection|Management Console ID|Location|Manufacturer|Device Name",
  ), { after: "systemsAnswer" }],
  ["monitor", "lsmc -devtype ds8000", lists("MC ID|Local Server Connection", "HMC:127.0.0.1|127.0.0.1|Connected|Tucson", "MC ID|MC IP address|Local Server Connection|Location")],
  ["monitor", `showdevice ${XIV}`, shows(
    "Device ID|Device Name|Device Type|Manufacturer|Location|Direct Connect Information|Device IP Address|User Name|Port|Local Server Connection|Remote Server Connection|Management Console Information|Management Console Local Server Connection|Management Console Remote Server Connection|Management Console IDs|z/OS Connection Information|z/OS Local Server Connection|z/OS Remote Server Connection",
    { "Device ID": XIV, "Device Type": "XIV", Location: "Tucson" },
    "IWNC4103I",
  )],
  ["monitor", "showmc HMC:127.0.0.1:{north.port}", shows(
    "Management Console ID|MC IP address|Device Type|Location|User name|Local Connection Status|Remote Connection Status|Attached Devices",
    { "Local Connection Status": "Connected", "Attached Devices": NORTH },
  )],
  ["monitor", `lslss -dev ${NORTH}`, lists("Device|LSS", `${NORTH}|${FROM}`)],
  ["monitor", `lspool -dev ${XIV}`, lists("Device Name|Device ID|Pool Name|Pool ID", `*|${XIV}|*|XIV:POOL:7800001:`)],
  ["monitor", `lsvol -devtype ds -dev ${NORTH} -protected`, lists(
    VOLUME_HEADERS,
    `*|${SPARE}|2107-AAA11|IBM|CKD|Yes|No|CKD|${FROM}|*|Cylinders|No|No`,
    `${VOLUME_HEADERS}|Format|LSS/IO Group/Pool|Size|Size Unit|Is Z Attached|Locked`,
  )],

  ["monitor", `lsavailports -src ${FROM} -tgt ${TO}`, lists("Source|Target|Type", `${FROM}.0x0230|${TO}.0x0230|Fibre Channel`)],
  ["operator", `mkpath ${PATH}`, says("IWNL7001I")],
  ["monitor", `lspath -src ${FROM} -tgt ${TO}`, lists("Source|Target|Type|Status|Auto-Generated", `${FROM}.0x0230|${TO}.0x0230|Fibre Channel|Established|No`)],
  ["operator", `rmpath -quiet ${PATH}`, says("IWNL7003I")],

  ["admin", "addhost -port {host.port} 127.0.0.1", says("IWNL1401I IWNL1404W")],
  ["admin", "chhost -quiet -oldport {host.port} -username {host.username} 127.0.0.1", says("IWNL1402I"), { input: "{host.password}" }],
  ["monitor", "lshost 127.0.0.1", lists("Host System|Port|Type|Local Status|Sessions", "127.0.0.1|{host.port}|ZOS|Connected|-|-", "Host System|Port|Type|Local Status|Remote Status|Sessions"), { after: "hostAnswers" }],
  ["monitor", "lsstorcandidate -conntype zos", lists("Device ID|Manufacturer", `${NORTH}|IBM`)],
  ["admin", `addstorsys -dev ${NORTH} -conntype zos`, says("IWNH1619I")],
  ["admin", `rmstorsys -quiet -dev ${NORTH} -conntype zos`, says("IWNH1614I")],

  ["monitor", "lscptypes -devtype xiv", lists("Copy Type|Full Name|Device Types", "snap|Snapshot|XIV")],
  ["operator", "mksess -cptype gmfofb -site1loc Tucson gm", says("IWNR1021I IWNR1096I")],
  ["operator", "chsess -quiet -desc 'Month end' -maxdrain_h1j2 20 gm", says("IWNR1124I IWNL1001I")],
  ["operator", "importcsv -quiet -file sets.csv gm", says("IWNR2001I IWNR2001I IWNR2001I IWNR1000I")],
  ["operator", "cmdsess -quiet -wait -action start_h1:h2 gm", says("IWNR1026I IWNL6010I")],
  ["monitor", "lssess -cptype gmfofb -status normal gm", lists("Name|Status|State|Copy Type", "gm|Normal|Prepared|Global Mirror Failover/Failback|Yes|Yes|1|No", "Name|Status|State|Copy Type|Recoverable|Copying|Copy Sets|Error")],
  ["monitor", "showsess gm", shows(`${SESSION_LABELS}|Detailed Status`, { State: "Prepared", Locations: "Tucson, Site2", Description: "Month end" }, "IWNR1500I")],
  ["monitor", "lssessactions gm", lists("Action|Description", "suspend|")],
  ["monitor", "lssessdetails gm", lists("Option name|Value", "maxdrain_h1j2|20|Drain time", "Option name|Value|Description")],
  ["monitor", "lsrolescpset gm", lists("Name|Description", "J2|Journal volume at site 2")],
  ["monitor", `lscpset -h1 ${MIRRORED.H1} gm`, lists("H1 Volume ID|Session|Volumes", `${MIRRORED.H1}|gm|3`)],
  ["monitor", `showcpset -h1 ${MIRRORED.H1} gm`, shows("H1 Volume ID|Session|Volumes|Last result", { Volumes: `H1-${MIRRORED.H1}, H2-${MIRRORED.H2}, J2-${MIRRORED.J2}` }, "IWNR1500I")],
  ["monitor", "lsrolepairs gm", lists(
    "Name|Recoverable|Error|Copying|Copy Type",
    "H1-J2|Yes|No|Yes|GM|",
    "Name|Recoverable|Error|Copying|Copy Type|Progress|Error volumes|Recoverable pairs|Copying pairs|Total pairs|Recovery time",
  )],
  ["monitor", "lspair -rolepair h1-j2 -state prepared gm", lists(
    "Source Volume|Target Volume|Role Pair",
    `${MIRRORED.H1}|${MIRRORED.J2}|H1-J2|Prepared|Yes|Yes|`,
    "Source Volume|Target Volume|Role Pair|State|Recoverable|Copying|Progress|New|Copy Set|Timestamp|Last Result",
  )],
  ["monitor", "showgmdetails -l gm", shows(
    "Session ID|Master LSS|Copy State|Fatal Reason|CG Time|Query Time|Data Exposure|Total Failed CGs|Total Successful CGs|Failed CG Attempts since last success|Successful CG Percentage|CG Interval Time|Max Coordination Interval|Max CG Drain Time|Last Failure LSS|Last Failure Reason|Last Failure Master State|Previous Failure LSS|Previous Failure Reason|Previous Failure Master State|Subordinate Count|Subordinate Associations",
    { "Copy State": "Running", "Max CG Drain Time": "20 s" },
  )],
  ["monitor", `exportgmdata -rpohistory -rpo_start ${TODAY} -rpo_end ${TODAY} -rolepair h1-j2 gm`, { text: /^IWNR1262I .*gmH1-J2rpo.*\.csv$/m }],
  ["monitor", "exportcsv gm", { text: new RegExp(`^Exporting...\n#gm\n[^]*\n${CSV}IWNR1301I`) }],
  ["operator", "cmdsess -quiet -action terminate gm", says("IWNR1026I")],
  ["operator", `rmcpset -quiet -h1 ${MIRRORED.H1} gm`, says("IWNR1058I IWNR2002I IWNR2002I IWNR2002I IWNR1095I")],

  ["operator", "mksess -cptype hs swap", says("IWNR1021I")],
  ["operator", `mkcpset -h1 ${SWAPPED.H1} -h2 ${SWAPPED.H2} swap`, says("IWNR1000I IWNR2001I")],
  ["operator", "cmdsess -wait -action start_h1:h2 swap", says("IWNR1813W IWNR1026I IWNL6010I"), { input: "y" }],
  ["admin", "rmassoc -quiet -session_name swap -port {host.port} 127.0.0.1", says("IWNL1405W"), { after: "hostIsAssociated" }],
  ["admin", "rmhost -quiet -port {host.port} 127.0.0.1", says("IWNL1403I")],
  ["operator", "cmdsess -quiet -action terminate swap", says("IWNR1026I")],

  ["operator", "mksess -cptype snap snaps", says("IWNR1021I")],
  ["operator", "mkcpset -h1 XIV:VOL:7800001:100001 snaps", says("IWNR1000I")],
  ["operator", "cmdsess -action create_snapshot -newname first -priority 2 snaps", says("IWNR1855W IWNR1026I"), { input: "y" }],
  ["monitor", "showsess snaps", shows(`${SESSION_LABELS}|H1 Pool|H1 Consistency Group|Detailed Status`, { State: "Target Available" }, "IWNR1500I")],
  ["monitor", "lssnapgrp snaps", lists("Name|Timestamp", "first|*|2|Yes|Yes|No", "Name|Timestamp|Deletion Priority|Restore Master|Locked|Modified")],
  ["monitor", "lssnapgrpactions -group first snaps", lists("Action|Description", "unlock|")],
  ["monitor", "lssnapshots -group first snaps", lists("Name", "*|XIV:VOL:7800001:100001|1.0|GiB", "Name|H1 Volume ID|Size|Size Unit")],
  ["operator", "cmdsnapgrp -quiet -group first -action duplicate -newname copy snaps", says("IWNR1026I IWNR1322I")],
  ["operator", "cmdsnapgrp -quiet -group copy -action set_priority -priority 4 snaps", says("IWNR1026I IWNR1324I")],
  ["operator", "cmdsnapgrp -quiet -group copy -action unlock snaps", says("IWNR1026I IWNR1322I")],
  ["operator", "cmdsnapgrp -quiet -group copy -action restore -restorefrom first snaps", says("IWNR1026I IWNR1325I")],
  ["operator", "cmdsnapgrp -quiet -group copy -action rename -newname second snaps", says("IWNR1026I IWNR1326I")],
  ["operator", "cmdsnapgrp -quiet -group second -action delete snaps", says("IWNR1026I IWNR1322I")],
  ["operator", "cmdsnapgrp -quiet -group first -action disband snaps", says("IWNR1026I IWNR1322I")],

  ["admin", "mkauth -name Night -type group -authlevel monitor", says("IWNR4018I")],
  ["admin", "chauth -quiet -name Night -type group -authlevel operator gm", says("IWNR4016I IWNR4026I")],
  ["monitor", "lsauth", lists("Name|Classification|Role", "Night|Group|Operator|gm", "Name|Classification|Role|Session")],
  ["admin", "rmauth -name Night -type group", says("IWNR4013I"), { input: "y" }],
  ["operator", "rmsess -quiet gm swap snaps", says("IWNR1022I IWNR1022I IWNR1022I")],

  ["admin", "setparameter -quiet -parm chheartbeat on", says("IWNR1204I")],
  ["monitor", "lsparameter -parmname consistencyheartbeat", lists("Parameter Name|Value", "The heartbeat function is set|on|consistencyheartbeat", "Parameter Name|Value|Parm Name")],
  ["admin", "mksnmp -server 127.0.0.1 -port {active.trapPort}", says("IWNR1701I")],
  ["monitor", "lssnmp", lists("SNMP Manager|Port", "127.0.0.1|{active.trapPort}|", "SNMP Manager|Port|Channel|Version|User|Engine ID")],
  ["admin", "rmsnmp -server 127.0.0.1", says("IWNR1702I")],
  ["admin", "mkbackup", says("IWNR1905I")],
  ["admin", "mklogpkg", says("IWNR1198I")],

  ["admin", `rmdevice -quiet -port {xiv.port} ${XIV}`, says("IWNH1614I IWNH1624I")],
  ["admin", "rmmc -quiet HMC:127.0.0.1:{south.port}", says("IWNH1614I")],

  ["admin", "setstdby -quiet -server 127.0.0.1 -port {standby.port} -username admin -password", says("IWNR3020I"), { after: "standbyRuns", input: "{password}" }],
  ["admin", "rmstdby -quiet -server 127.0.0.1", says("IWNL6503I")],
  ["admin", "setasstdby -quiet -server 127.0.0.1 -port {active.port}", says("IWNR3020I"), { on: "standby" }],
  ["admin", "hareconnect -quiet", says("IWNR3052I"), { after: "serversAgree" }],
  ["monitor", "lshaservers", lists("Server|Role|Status|Port", "127.0.0.1|STANDBY|Synchronized|{standby.port}")],
  ["monitor", "showha", shows("Status|Error", { Status: "Synchronized", Error: "None" }, "IWNR3048I")],
  ["admin", "hatakeover -quiet", says("IWNR3063I"), { on: "standby" }],
  ["admin", "rmstdby -quiet -server 127.0.0.1", says("IWNL6503I"), { on: "standby" }],
  ["admin", "rmactive -quiet -server 127.0.0.1", says("IWNR3063I IWNL6503I"), { after: "otherServerIsGone" }],
];
