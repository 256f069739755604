<script lang="ts">
  import 'upload-progress/placeholder.css';
  import 'upload-progress/svelte';
  import { onMount } from 'svelte';

  let names = $state<string[]>([]);
  onMount(() => void import('upload-progress'));
</script>

<upload-progress endpoint="/upload" onupload-success={({ detail }) => names.push(detail.upload.name)}>
  <input type="file" multiple />
</upload-progress>
{#if names.length}<output>Uploaded {names.join(', ')}.</output>{/if}
