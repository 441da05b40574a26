"""The `lecturelib` command and the Sphinx extension. Their modules are private."""
