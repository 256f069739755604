export default {
  // Vite does not look into workers when it scans for dependencies, and reloads the page when it meets one late.
  optimizeDeps: { include: ['upload-progress/core'] },
};
