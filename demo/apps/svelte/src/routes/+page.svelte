<script lang="ts">
  import OwnView from './OwnView.svelte';
  import PhotoField from './PhotoField.svelte';
</script>

<PhotoField />
<OwnView />
