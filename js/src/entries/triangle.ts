import { firstCopy } from "../hosts/copies";
import { teachingWidget } from "../teaching/host";
import { Triangle } from "../teaching/triangle/triangle";
import triangle from "../teaching/triangle/triangle.css";

export default firstCopy(teachingWidget(Triangle, [triangle]));
