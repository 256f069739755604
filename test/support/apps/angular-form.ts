import { Component, CUSTOM_ELEMENTS_SCHEMA } from '@angular/core';
import { FormControl, FormGroup, ReactiveFormsModule, Validators } from '@angular/forms';
import 'upload-progress';

@Component({
  selector: 'ticket-form',
  imports: [ReactiveFormsModule],
  schemas: [CUSTOM_ELEMENTS_SCHEMA],
  template: `
    <form [formGroup]="ticket">
      <upload-progress formControlName="files" ngDefaultControl endpoint="/upload" value-from="id" multiple />
      <button [disabled]="ticket.invalid">Save</button>
    </form>
  `,
})
export class TicketForm {
  ticket = new FormGroup({
    files: new FormControl<string[]>([], { nonNullable: true, validators: Validators.required }),
  });
}
