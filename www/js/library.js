export { open_id as openId } from "../diagrammar-app.js";
