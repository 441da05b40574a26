"""Find each student in the teacher's roster, and fill in their marks."""
