import { useLayoutEffect, useState } from "preact/hooks";
import { Button, Icon } from "../ui/button";

/** For a projector. A host's frame may forbid it, and then there is no button. */
export function FullScreen() {
  const [full, setFull] = useState(false);
  useLayoutEffect(() => {
    const follow = () => setFull(document.fullscreenElement !== null);
    document.addEventListener("fullscreenchange", follow);
    return () => document.removeEventListener("fullscreenchange", follow);
  }, []);
  if (!document.fullscreenEnabled) return null;
  const toggle = ({ currentTarget }: MouseEvent) =>
    full
      ? document.exitFullscreen()
      : (currentTarget as Element).closest(".caw")?.requestFullscreen();
  return (
    <Button label="Full screen" pressed={full} onClick={toggle}>
      <Icon name="expand" />
    </Button>
  );
}
