import { firstCopy } from "../hosts/copies";
import map from "../map/map.css";
import { teachingWidget } from "../teaching/host";
import { Steps } from "../teaching/steps/steps";
import steps from "../teaching/steps/steps.css";

export default firstCopy(teachingWidget(Steps, [map, steps]));
