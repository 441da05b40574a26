"""What every tool needs: errors, files, kernels, a browser and a web server."""
