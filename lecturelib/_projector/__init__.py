"""The page that ``lecturelib present`` shows: a menu of demos, and a box for typed input."""
