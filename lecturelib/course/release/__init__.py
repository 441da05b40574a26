"""``lecturelib release``: try a set, and make the copy that students get."""
