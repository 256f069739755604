<script lang="ts">
  import '../style.css';
  import OwnView from './OwnView.svelte';
  import PhotoField from './PhotoField.svelte';
</script>

<h1>Uploads in SvelteKit</h1>
<h2>The element</h2>
<PhotoField />
<h2>A view of your own</h2>
<OwnView />
