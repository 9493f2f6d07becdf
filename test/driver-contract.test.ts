/** What every driver promises, over its real transport. */
import { useBench } from "./driver-contract/bench";
import { testEveryFamily } from "./driver-contract/every-family";
import { testFlashGroups } from "./driver-contract/flash-groups";
import { testLssPairs } from "./driver-contract/lss-pairs";
import { testMirrorGroups } from "./driver-contract/mirror-groups";
import { testSnapshotGroups } from "./driver-contract/snapshot-groups";

useBench();
testEveryFamily();
testLssPairs();
testMirrorGroups();
testFlashGroups();
testSnapshotGroups();
