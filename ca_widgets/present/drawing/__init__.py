"""What any still picture is drawn with: a frame, text, labels and SVG. No Altair."""
