<script lang="ts">
  import { attachDropZone, formatPercent, TransferQueue } from 'upload-progress/core';

  const queue = new TransferQueue({ endpoint: '/upload', multiple: true });
</script>

<section {@attach (zone) => attachDropZone(zone, queue)} class={{ dragging: $queue.dragging }}>
  {#each $queue.uploads as row (row.id)}
    <p>
      {row.name} <progress max="100" value={row.progress.percent ?? 0}></progress>
      {row.error?.message ?? formatPercent(row.progress.percent)}
    </p>
  {/each}
  <button onclick={() => queue.showPicker()}>Attach files</button>
</section>
