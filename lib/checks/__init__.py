"""What is doubtful in the readings, and in the student's own numbers."""
